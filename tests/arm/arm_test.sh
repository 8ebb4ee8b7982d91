#!/usr/bin/env bash
# Cross-compiles the core for 64-bit ARM in the folder $1, and runs the tests of its kernels and
# decoders under QEMU.
set -euo pipefail

source=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$1
sysroot=${XDG_CACHE_HOME:-$HOME/.cache}/listdec/arm64

# The libraries are unpacked and not installed, so that the machine needs no second architecture.
unpack_libraries() {
  local apt=$sysroot/apt package
  mkdir -p "$apt/lists/partial" "$apt/cache"
  : >"$apt/status"
  local options=(-q -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o "Dir::State=$apt"
    -o "Dir::State::status=$apt/status" -o "Dir::Cache=$apt/cache" -o "APT::Sandbox::User=$(id -un)")
  apt-get "${options[@]}" update
  (cd "$apt/cache" && apt-get "${options[@]}" download libabsl-dev '?name(^libabsl[0-9]+$)' libntl-dev \
    '?name(^libntl[0-9]+$)' libgmp-dev libgmp10 libgmpxx4ldbl libgf2x-dev libgf2x3 libgtest-dev libgmock-dev \
    libfec-dev libfec0)
  for package in "$apt"/cache/*.deb; do dpkg -x "$package" "$sysroot"; done
  rm -r "$apt"
  touch "$sysroot/complete"
}
[[ -f $sysroot/complete ]] || unpack_libraries >&2

libraries=$sysroot/usr/lib/aarch64-linux-gnu
cmake -S "$source" -B "$build" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
  -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
  -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ \
  -DCMAKE_FIND_ROOT_PATH="$sysroot" -DCMAKE_FIND_ROOT_PATH_MODE_{LIBRARY,INCLUDE,PACKAGE}=ONLY \
  -DCMAKE_CXX_FLAGS="-isystem $sysroot/usr/include -isystem $sysroot/usr/include/aarch64-linux-gnu" \
  -DCMAKE_EXE_LINKER_FLAGS="-L$libraries -Wl,-rpath-link,$libraries" \
  -DLISTDEC_BUILD_SERVICE=OFF -DLISTDEC_INSTALL=OFF -DLISTDEC_WERROR="${LISTDEC_WERROR:-OFF}"
cmake --build "$build" --target algebra_test codes_test
# On x86, the lint sees nothing of this file.
clang-tidy-19 --quiet "$source/core/field/kernels/neon.cc" -- --target=aarch64-linux-gnu -std=c++20 \
  -I "$source" -I "$source/core/include" -isystem "$sysroot/usr/include"

run() {
  qemu-aarch64 -L /usr/aarch64-linux-gnu -E "LD_LIBRARY_PATH=$libraries" "$build/tests/$1" \
    --gtest_brief=1 --gtest_filter="$2"
}
# An emulator is some twenty times slower, so these are the tests that reach every kernel.
run algebra_test 'Field.*:Product.*:PointSet.*:Reencoding.*:Bivariate*:Approximate.*Pair*'
run codes_test 'Libfec.*:ErasureMatrix*:Concatenated.*:Bits.Long*:ReedSolomon.Reaches*'
