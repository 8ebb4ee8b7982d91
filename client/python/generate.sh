#!/usr/bin/env bash
# Compiles the .proto files for the Python package, whose users need no protoc.
# Usage: generate.sh [DIRECTORY]
set -euo pipefail
here=$(dirname "${BASH_SOURCE[0]}")
out=${1:-$here}
protoc -I "$here/../../proto" --python_out="$out" --pyi_out="$out" \
  listdec/v1/listdec.proto listdec/internal/rpc.proto
protoc -I "$here/../../proto" --grpc_out="$out" \
  --plugin=protoc-gen-grpc="$(command -v grpc_python_plugin)" listdec/v1/listdec.proto
