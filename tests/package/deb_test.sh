#!/usr/bin/env bash
# Checks the Debian packages without installing them. Usage: deb_test.sh BUILD_DIRECTORY
source "$(dirname "${BASH_SOURCE[0]}")/support.sh"
packages=$(realpath "${1:?give the build directory}")/packages
cd "$scratch"

apt-get install --simulate -qq "$packages"/*.deb || fail "the dependencies cannot be met"
for package in "$packages"/*.deb; do dpkg-deb --extract "$package" files; done
[[ -f files/usr/lib/systemd/system/listdec.service ]] || fail "there is no systemd unit"

configure_project "$root/examples/cpp" example -DCMAKE_PREFIX_PATH="$scratch/files/usr"
cmake --build example
start_server files/usr/bin/listdec-server --config=files/usr/share/listdec/config.txtpb
expect_output "$recovered_text" example/recover_text "$address"
PYTHONPATH=files/usr/lib/python3/dist-packages expect_output "$recovered_text" \
  /usr/bin/python3 "$root/examples/python/recover_text.py" "$address"
files/usr/bin/listdec health --server "$address"
