#!/usr/bin/env bash
# Installs a build, then builds and runs outside projects against it.
# Usage: installed_test.sh BUILD_DIRECTORY
source "$(dirname "${BASH_SOURCE[0]}")/support.sh"
build=$(realpath "${1:?give the build directory}")
consumer=$root/tests/package/consumer
prefix=$scratch/moved
export CMAKE_PREFIX_PATH=$prefix
cd "$scratch"

cmake --install "$build" --prefix "$scratch/installed" >/dev/null
mv installed "$prefix"
if grep -rF -e "$root" -e "$build" --include='*.cmake' "$prefix"; then
  fail "the package refers to the tree that built it"
fi

diff <(find "$prefix/include" -type f -printf '%P\n' | LC_ALL=C sort) - <<'END' ||
listdec/alphabet.h
listdec/budget.h
listdec/catalog.h
listdec/client.h
listdec/client_options.h
listdec/client_stream.h
listdec/code.h
listdec/code_spec.h
listdec/concatenated.h
listdec/erasure_matrix.h
listdec/frames.h
listdec/identify.h
listdec/local.h
listdec/packing.h
listdec/payload.h
listdec/protect.h
listdec/qr.h
listdec/radio.h
listdec/shards.h
listdec/shares.h
listdec/v1/config.proto
listdec/v1/listdec.grpc.pb.h
listdec/v1/listdec.pb.h
listdec/v1/listdec.proto
listdec/word_coder.h
END
  fail "the installed headers are not the public ones"
protoc -I "$prefix/include" -I /usr/include -o /dev/null listdec/v1/config.proto

configure_project "$consumer" core -DCOMPONENTS=core "${without_grpc[@]}"
cmake --build core
expect_output "$fitted_lines" core/print_lines

configure_project "$consumer" core -DCOMPONENTS=formats "${without_grpc[@]}"
cmake --build core
expect_output hello core/through_frames

# The same objects again, now beside the client.
configure_project "$consumer" core -DCOMPONENTS= "${without_grpc[@]/%ON/OFF}"
cmake --build core
expect_output "$fitted_lines" core/print_lines
grep -q liblistdec_client.a core/build.ninja || fail "naming no component did not load the client"

expect_failure 'no installed component server' configure_project "$consumer" core -DCOMPONENTS=server

configure_project "$root/examples/cpp" example
cmake --build example
start_server "$prefix/bin/listdec-server" --config="$prefix/share/listdec/config.txtpb"
expect_output "$recovered_text" example/recover_text "$address"
"$prefix/bin/listdec" describe --server "$address" --code shares
