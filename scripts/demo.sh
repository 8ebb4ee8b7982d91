#!/usr/bin/env bash
# Shows list decoding against a real server, and fails unless every step ends as it says.
# Usage: demo.sh DIRECTORY, where DIRECTORY holds listdec and listdec-server. `./dev demo` runs it.
set -euo pipefail

PATH=$(cd "${1:?give the directory that holds listdec and listdec-server}" && pwd):$PATH
scratch=$(mktemp -d)
server_pid=

clean_up() {
  if [[ -n $server_pid ]]; then
    kill "$server_pid" 2>/dev/null || true
    wait "$server_pid" || true
  fi
  rm -rf "$scratch"
}
trap clean_up EXIT
cd "$scratch"

fail() {
  echo "demo failed: $*" >&2
  exit 1
}

start_server() {
  : >server.log
  listdec-server --listen=127.0.0.1:0 >>server.log 2>&1 &
  server_pid=$!
  local attempt
  for ((attempt = 0; attempt < 600; ++attempt)); do
    if LISTDEC_SERVER=$(grep -m 1 -oE '127\.0\.0\.1:[1-9][0-9]*' server.log); then
      export LISTDEC_SERVER
      return
    fi
    kill -0 "$server_pid" 2>/dev/null || break
    sleep 0.1
  done
  fail "the server did not start: $(cat server.log)"
}

say() { printf '\n%s\n' "$1"; }

# run STATUS COMMAND: shows the command and its output, which it also leaves in the file `output`.
run() {
  local status=0
  echo "  \$ $2"
  eval "$2" >output || status=$?
  sed -E 's/^(.{72}[^ ]*) .{8,}/\1 .../; s/^/  /' output # Long lists of numbers are cut short.
  ((status == $1)) || fail "the exit status is $status, not $1"
}

# Shows the first COUNT symbols of a file as characters, with a dot for those that do not print.
show_start() {
  awk -v count="$2" '{
    for (i = 1; i <= count; ++i) text = text ($i >= 32 && $i < 127 ? sprintf("%c", $i) : ".")
    printf "  %-8s begins: %s\n", FILENAME, text
  }' "$1"
}

# story CODE TEXT ERRORS UNIQUE_RADIUS. A fifth argument says that a codeword does not start with its text.
story() {
  local code=$1 text=$2 errors=$3 unique_radius=$4
  run 0 "listdec encode --code $code --text '$text' >sent"
  run 0 "listdec corrupt --code $code --errors $errors --seed 1 sent >received"
  if (($# == 4)); then
    show_start sent "${#text}"
    show_start received "${#text}"
  fi

  say "Unique decoding stops at $unique_radius errors, so it loses the text:"
  run 1 "listdec decode --code $code --algorithm berlekamp-welch --text received"
  grep -q "^no codeword within $unique_radius errors" output || fail "the radius is wrong"

  say "List decoding reaches all $errors, and recovers it:"
  run 0 "listdec decode --code $code --max-errors $errors --text received"
  grep -qF "\"$text\"" output || fail "the text is not in the list"
  grep -q "^candidate .*: $errors errors" output || fail "the number of errors is wrong"
}

start_server
echo "listdec-server is listening on $LISTDEC_SERVER."

say "1. A Reed-Solomon code turns 40 bytes into 255. We overwrite 140 of them: more than half."
story "'cyclic(n=255,k=40,field=2^8)'" "List decoding reads through heavy noise." 140 107

say "2. A QR block has 9 data bytes in 26. A scanner corrects 8 errors; we make 11."
story qr-26-9 "Hi there!" 11 8

say "3. A folded code of rate 1/2 has 256 wide symbols. We destroy 113 of them: 44%."
story folded-rate-half "Half the word is data, and nearly half is lost." 113 64 scrambled

say "Each text was lost by unique decoding and recovered by list decoding."
