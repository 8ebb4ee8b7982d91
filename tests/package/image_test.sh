#!/usr/bin/env bash
# Builds the Dockerfile with buildah, and decodes through the image. It needs root, but no container
# engine and no registry. Usage: image_test.sh [BUILDAH_BUILD_FLAG...]
source "$(dirname "${BASH_SOURCE[0]}")/support.sh"
((EUID == 0)) || fail "debootstrap and chroot need root"

export BUILDAH_ISOLATION=chroot
# vfs mounts nothing, so it works inside a container and leaves only files to remove.
buildah=(buildah --storage-driver vfs --root "$scratch/storage" --runroot "$scratch/run")
base_files=${XDG_CACHE_HOME:-$HOME/.cache}/listdec/debian-12.tar

make_base_files() {
  local mirror
  # shellcheck disable=SC2016  # It is not for this shell to expand.
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' 'Origin: Debian' | sed -n 1p)
  [[ -n $mirror ]] || fail "apt knows no mirror of Debian 12; run apt-get update"
  debootstrap --variant=minbase bookworm "$scratch/base" "$mirror"
  rm -rf "$scratch"/base/var/{cache/apt,lib/apt/lists}/*
  mkdir -p "$(dirname "$base_files")"
  tar -C "$scratch/base" -cf "$base_files.partial" .
  mv "$base_files.partial" "$base_files"
}

# setting IMAGE TEMPLATE
setting() { "${buildah[@]}" inspect --type image --format "$2" "$1"; }

# megabytes CONTAINER
megabytes() { du -sm --apparent-size "$("${buildah[@]}" mount "$1")" | cut -f 1; }

# inside COMMAND...: runs in the image, with the server's address in place of the default one.
inside() { "${buildah[@]}" run --env "LISTDEC_SERVER=$address" "$container" -- "$@"; }

[[ -f $base_files ]] || make_base_files
base=$("${buildah[@]}" from scratch)
"${buildah[@]}" add --quiet "$base" "$base_files" /
"${buildah[@]}" config --env PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin "$base"
"${buildah[@]}" commit --quiet --format docker "$base" localhost/debian-base

# The OCI format has no health check.
"${buildah[@]}" build --format docker --pull-never --build-arg BASE_IMAGE=localhost/debian-base \
  --tag localhost/listdec "$@" "$root"
container=$("${buildah[@]}" from --pull-never localhost/listdec)

read -ra entry_point <<<"$(setting listdec '{{range .Docker.Config.Entrypoint}}{{.}} {{end}}')"
read -ra flags <<<"$(setting listdec '{{range .Docker.Config.Cmd}}{{.}} {{end}}')"
read -r _ health_check <<<"$(setting listdec '{{range .Docker.Config.Healthcheck.Test}}{{.}} {{end}}')"

# A chroot shares the machine's network, so the image's own addresses give way to loopback.
flags=("${flags[@]/#--metrics-listen=*/--metrics-listen=127.0.0.1:0}")
flags=("${flags[@]/#--http-listen=*/--http-listen=127.0.0.1:0}")
flags=("${flags[@]/#--listen=*/--listen=127.0.0.1:0}")
# buildah does not pass signals on, so the server records its process id for this script.
mkdir -m 777 "$scratch/pid"
start_server "${buildah[@]}" run --volume "$scratch/pid:/mnt" "$container" -- \
  sh -c 'echo $$ >/mnt/server && exec "$@"' sh "${entry_point[@]}" "${flags[@]}"
buildah_pid=$server_pid
server_pid=$(<"$scratch/pid/server")

expect_output 65532 stat -c %u "/proc/$server_pid"
inside sh -c "$health_check" || fail "the health check fails on a running server"
decoded=$(inside sh -c "listdec encode --code qr-26-9 --text 'Hi there!' |
  listdec corrupt --code qr-26-9 --errors 11 --seed 1 |
  listdec decode --code qr-26-9 --max-errors 11 --text")
echo "$decoded"
[[ $decoded == *'"Hi there!"'* ]] || fail "the text was not recovered"
page=$(grep -m 1 -oP 'page at \Khttp://[0-9.:]+' "$scratch/server.log")
[[ $(curl -sS "$page") == *'<title>listdec'* ]] || fail "there is no page"
inside sh -c '! command -v g++ && test ! -e /src' || fail "the build stage is in the image"

kill -TERM "$server_pid"
server_pid=
wait "$buildah_pid" || fail "the server exited with $? on SIGTERM"
expect_failure 'cannot reach the server' inside sh -c "$health_check"

echo "The image works. Its files take $(megabytes "$container") MiB, the base's $(megabytes "$base")."
