"""Damages a QR block in 10 places, two more than a scanner corrects, and has a server list every
text within that distance.

Generate the stubs first, with Debian's python3-grpcio, python3-protobuf and protobuf-compiler-grpc:

    mkdir stubs
    protoc -I proto --python_out=stubs --grpc_out=stubs \\
        --plugin=protoc-gen-grpc=/usr/bin/grpc_python_plugin listdec/v1/listdec.proto
    PYTHONPATH=stubs /usr/bin/python3 examples/python/recover_text.py [HOST:PORT]
"""

import sys

import grpc
from listdec.v1 import listdec_pb2, listdec_pb2_grpc

ERRORS = 10
TIMEOUT_SECONDS = 30


def recover_text(address):
    with grpc.insecure_channel(address) as channel:
        decoder = listdec_pb2_grpc.ListDecoderStub(channel)
        code = listdec_pb2.CodeRef(name="qr-26-9")

        encode = listdec_pb2.EncodeRequest(code=code, message=list(b"Hi there!"))
        word = list(decoder.Encode(encode, timeout=TIMEOUT_SECONDS).codeword)
        for i in range(ERRORS):
            word[i] ^= i + 1

        decode = listdec_pb2.ListDecodeRequest(
            code=code, received=word, options={"max_errors": ERRORS}
        )
        for candidate in decoder.ListDecode(decode, timeout=TIMEOUT_SECONDS).candidates:
            text = bytes(candidate.message).decode(errors="replace")
            print(f"{text} ({len(candidate.error_positions)} errors)")


if __name__ == "__main__":
    try:
        recover_text(sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:50051")
    except grpc.RpcError as error:
        sys.exit(f"{error.code().name}: {error.details()}")
