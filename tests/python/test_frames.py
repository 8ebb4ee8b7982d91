"""What the server sends on a bare HTTP/2 connection."""

import socket

import pytest

DATA, HEADERS, SETTINGS, PING = 0, 1, 4, 6
END_STREAM = ACK = 1
END_HEADERS = 4
HEALTH = {":method": "POST", ":scheme": "http", ":path": "/grpc.health.v1.Health/Check",
          ":authority": "localhost", "content-type": "application/grpc", "te": "trailers"}


def frame(kind, flags, stream, payload=b""):
    return len(payload).to_bytes(3) + bytes([kind, flags]) + stream.to_bytes(4) + payload


def frames_until(reader, last):
    """The kind and flags of each."""
    seen = []
    while last not in seen:
        head = reader.read(9)
        reader.read(int.from_bytes(head[:3]))
        seen.append((head[3], head[4]))
    return seen


@pytest.mark.parametrize("flags, pings", [((), True), (("--behind-proxy",), False)])
def test_no_ping_comes_with_an_answer_behind_a_proxy(start, flags, pings):
    host, port = start(*flags).address.split(":")
    literals = b"".join(bytes([0, len(name)]) + name.encode() + bytes([len(value)]) + value.encode()
                        for name, value in HEALTH.items())
    with socket.create_connection((host, port), timeout=30) as peer, peer.makefile("rb") as reader:
        peer.sendall(b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n" + frame(SETTINGS, 0, 0)
                     + frame(HEADERS, END_HEADERS, 1, literals)
                     + frame(DATA, END_STREAM, 1, bytes(5)))
        seen = frames_until(reader, (HEADERS, END_HEADERS | END_STREAM))
        # Whatever the call caused comes before the answer to this.
        peer.sendall(frame(PING, 0, 0, bytes(8)))
        seen += frames_until(reader, (PING, ACK))
    assert (DATA, 0) in seen
    assert ((PING, 0) in seen) == pings
