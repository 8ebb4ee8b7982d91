#!/usr/bin/env bash
# Runs the Python example as its own text says to. Usage: python_example_test.sh BUILD_DIRECTORY
source "$(dirname "${BASH_SOURCE[0]}")/support.sh"

protoc -I "$root/proto" --python_out="$scratch" --grpc_out="$scratch" \
  --plugin=protoc-gen-grpc="$(command -v grpc_python_plugin)" listdec/v1/listdec.proto
start_server "${1:?give the build directory}/bin/listdec-server"
PYTHONPATH=$scratch expect_output "$recovered_text" \
  /usr/bin/python3 "$root/examples/python/recover_text.py" "$address"
