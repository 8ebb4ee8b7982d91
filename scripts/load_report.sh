#!/usr/bin/env bash
# Measures the figures in docs/load.md, with servers that it starts on loopback.
set -euo pipefail

usage() {
  echo "Usage: $0 BIN_DIR [throughput|overload|flood|replicas|deadline|threads]..." >&2
  echo "With no part named, all run. OVERLOAD_SECONDS (default 120) shortens the long one." >&2
  exit 2
}

# shellcheck disable=SC2015  # The message is for either failure.
(($# >= 1)) && [[ -x $1/listdec && -x $1/listdec-server ]] || usage
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
bin=$(cd "$1" && pwd)
shift
(($# > 0)) || set -- throughput overload flood replicas deadline threads
for part in "$@"; do
  [[ $part =~ ^(throughput|overload|flood|replicas|deadline|threads)$ ]] || usage
done

unset "${!LISTDEC_@}"
scratch=$(mktemp -d)
# Started by root, nginx runs its workers as another user.
chmod o+x "$scratch"

stop_jobs() {
  local job
  for job in $(jobs -p); do kill "$job" 2>/dev/null || true; done
  wait
}
trap 'stop_jobs; rm -rf "$scratch"' EXIT

# await COMMAND... repeats the command until it succeeds, for at most ten seconds.
await() {
  for _ in {1..200}; do
    if "$@" &>/dev/null; then return; fi
    sleep 0.05
  done
  echo "gave up waiting for: $*" >&2
  exit 1
}

# start_server [FLAG...] sets `pid` and `address`.
start_server() {
  local log
  log=$(mktemp -p "$scratch")
  "$bin/listdec-server" --listen=127.0.0.1:0 "$@" 2>"$log" &
  pid=$!
  await grep -q 'listening on' "$log"
  address=$(sed -n 's/.*listening on \([0-9.:]*\).*/\1/p' "$log")
}

# start_nginx FIRST SECOND sets `address`.
start_nginx() {
  address=127.0.0.1:$(python3 -c 'import socket
print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
  sed -e "s|/tmp/|$scratch/|; s|listdec-1:50051|$1|; s|listdec-2:50051|$2|" \
    -e "s|listen 50051|listen $address|" "$root/deploy/nginx.conf" >"$scratch/nginx.conf"
  PATH=$PATH:/usr/sbin nginx -e stderr -p "$scratch" -c nginx.conf -g 'daemon off;' \
    2>"$scratch/nginx.log" &
  await "$bin/listdec" health --server "$address"
}

# load NAME FLAG... calls `address`, keeps the report under NAME and prints a line of it.
load() {
  "$bin/listdec" load --server "$address" --json "${@:2}" >"$scratch/$1.json"
  python3 - "$1" "$scratch/$1.json" <<'END'
import json, sys
r = json.load(open(sys.argv[2]))
ms = {name: 1000 * seconds for name, seconds in r["latency_seconds"].items()}
print(f"{sys.argv[1]}: {r['right_per_second']:.0f} right a second, {r['wrong']} wrong, "
      f"{r['unsent_calls']} unsent, {r['statuses']}, "
      f"p50 {ms['p50']:.2f} ms, p99 {ms['p99']:.2f} ms, max {ms['max']:.2f} ms")
END
}

# right_per_second NAME
right_per_second() {
  sed 's/.*"right_per_second":\([0-9]*\).*/\1/' "$scratch/$1.json"
}

throughput() {
  local timing=(--warm-up 0.5s --duration 2s) mode round unary=0 empty=0
  start_server
  for mode in batch stream; do
    load "ccsds-$mode" --code ccsds-255-223 --errors 16 --mode $mode --batch-size 256 "${timing[@]}"
  done
  load ccsds-packed --code ccsds-255-223 --errors 16 --batch-size 256 --packed-words "${timing[@]}"
  # In turns, so that a drift in the machine's speed touches both alike.
  for round in 1 2 3; do
    load "empty-$round" --mode health --concurrency 32 "${timing[@]}"
    load "unary-$round" --code qr-26-9 --errors 8 --concurrency 32 "${timing[@]}"
    empty=$((empty + $(right_per_second "empty-$round")))
    unary=$((unary + $(right_per_second "unary-$round")))
  done
  echo "unary $((unary / 3)) a second, empty $((empty / 3)): $((100 * unary / empty))%"
}

overload() {
  local seconds=${OVERLOAD_SECONDS:-120} code='rs(n=255,k=63,field=2^8)' flood probe
  local mix=(--mix "ccsds-255-223:16:2,$code:123:1,$code:126:1")
  start_server
  load capacity "${mix[@]}" --concurrency 16 --warm-up 1s --duration 4s
  load flood "${mix[@]}" --rate $((5 * $(right_per_second capacity))) --concurrency 1024 \
    --connections 4 --duration "$seconds" &
  flood=$!
  load health --mode health --rate 100 --duration "$seconds" &
  probe=$!
  local resident=()
  for _ in {1..12}; do
    sleep $(((seconds + 11) / 12))
    resident+=("$(awk '/^VmRSS/ { printf "%.0f", $2 / 1024 }' "/proc/$pid/status")")
  done
  wait $flood
  wait $probe
  echo "resident MiB, at even steps: ${resident[*]}"
  echo "afterwards: $("$bin/listdec" health --server "$address")"
}

# A quiet caller alone, then beside each flood. The flood's client stands for another machine, so it gets
# only the processor time that is left over.
flood() {
  local kind flooder
  echo one >"$scratch/quiet"
  echo two >"$scratch/flooder"
  cat "$scratch/quiet" "$scratch/flooder" >"$scratch/tokens"
  start_server --token-file="$scratch/tokens"
  local quiet=(--token-file "$scratch/quiet" --code qr-26-9 --rate 200 --warm-up 0.5s --duration 4s)
  load alone "${quiet[@]}"
  for kind in 'ccsds-255-223 --errors 18 --concurrency 200' 'ccsds-255-223 --batch-size 500 --concurrency 64' \
    'qr-26-9 --errors 8 --concurrency 64' 'qr-26-9 --errors 8 --concurrency 1000'; do
    # shellcheck disable=SC2086  # It is several arguments.
    chrt --idle 0 "$bin/listdec" load --server "$address" --token-file "$scratch/flooder" --duration 5s \
      --code $kind >/dev/null &
    flooder=$!
    load "beside $kind" "${quiet[@]}"
    wait $flooder
  done
}

# lose_replica SIGNAL RETRIES
lose_replica() {
  start_server --behind-proxy
  local victim=$pid first=$address
  start_server --behind-proxy
  start_nginx "$first" "$address"
  load "SIG$1-retries-$2" --mix qr-26-9:10,ccsds-255-223:16 --retries "$2" --concurrency 16 \
    --duration 3s &
  local test=$!
  sleep 1.5
  kill "-$1" "$victim"
  wait $test 2>/dev/null
  stop_jobs
}

replicas() {
  lose_replica TERM 0
  lose_replica KILL 3
}

# The processor time that the server uses after a call's deadline is how long its work held on.
deadline() {
  local code='rs(n=255,k=63,field=2^8)'
  start_server
  "$bin/listdec" encode --server "$address" --code "$code" --text 'a long wait' |
    "$bin/listdec" corrupt --server "$address" --code "$code" --errors 128 --seed 1 >"$scratch/word"
  python3 - "$pid" "$bin/listdec" decode --server "$address" --code "$code" --max-errors 128 \
    "$scratch/word" <<'END'
import ctypes, subprocess, sys, time
clock = ctypes.c_int()
ctypes.CDLL(None).clock_getcpuclockid(int(sys.argv[1]), ctypes.byref(clock))
held = []
for milliseconds in range(100, 1000, 100):
    command = [*sys.argv[2:], f"--timeout={milliseconds}ms"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as call:
        error = call.stderr.readline()
        before = time.clock_gettime(clock.value)
    assert "no answer within" in error, error
    time.sleep(0.3)
    held.append(1000 * (time.clock_gettime(clock.value) - before))
print("ms of processor time after each deadline:", *(f"{ms:.1f}" for ms in held))
END
}

# One caller, then enough to fill the cores, without and with helper threads.
threads() {
  local count callers
  for count in 1 "$(nproc)"; do
    echo "capacity { threads_per_call: $count }" >"$scratch/config"
    start_server --config="$scratch/config"
    for callers in 1 8; do
      load "threads-$count-callers-$callers" --code ccsds-255-223 --errors 18 \
        --concurrency $callers --warm-up 0.5s --duration 4s
    done
    stop_jobs
  done
}

for part in "$@"; do
  echo "== $part"
  "$part"
  stop_jobs
done
