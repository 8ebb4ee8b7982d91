"""The messages and the stub of listdec.proto, as protoc writes them."""
