"""The package's servers, credentials, deadlines and retries."""

import os
import pathlib
import random
import signal
import socket
import subprocess
import sys
import threading

import pytest
from conftest import ROOT, damaged, eventually

import listdec


def private_server_of(pid):
    lists = pathlib.Path(f"/proc/{pid}/task").glob("*/children")
    return [int(child) for path in lists for child in path.read_text().split()]


def is_running(pid):
    try:
        return pathlib.Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


def test_a_private_server_ends_with_its_client(tmp_path):
    (tmp_path / "config").write_text(
        'codes { name: "own" spec { field { order: "11" } '
        'reed_solomon { length: 8 dimension: 2 } } }')
    before = private_server_of(os.getpid())
    with listdec.connect(config=tmp_path / "config") as client:
        code = client.code("own")
        (pid,) = set(private_server_of(os.getpid())) - set(before)
    assert not is_running(pid)
    with pytest.raises(listdec.Cancelled):
        code.encode([1, 2])
    # A code keeps it alive.
    assert listdec.connect().code("qr-26-9").encode(bytes(9)) == bytes(26)


def test_a_private_server_ends_when_python_is_killed(tmp_path):
    script = "import listdec; c = listdec.connect(); print(flush=True); input()"
    environment = os.environ | {"PYTHONPATH": str(ROOT / "client/python"), "TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", script], env=environment, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as python:
        python.stdout.readline()
        (pid,) = private_server_of(python.pid)
        assert is_running(pid)
        python.send_signal(signal.SIGKILL)
    eventually(lambda: not is_running(pid))


def test_a_server_that_cannot_start_says_why(tmp_path):
    (tmp_path / "config").write_text("nonsense")
    with pytest.raises(listdec.Unavailable, match="config:1"):
        listdec.connect(config=tmp_path / "config")
    with pytest.raises(listdec.Unavailable, match="no program"):
        listdec.connect(program=tmp_path / "absent")


def test_tls_and_tokens(start, pems, tmp_path):
    server = start(f"--tls-cert={pems}/server.pem", f"--tls-key={pems}/server.key",
                   f"--tls-client-ca={pems}/alpha.pem", tokens="secret\n")
    tls = listdec.Tls(pems / "server.pem", pems / "alpha.pem", pems / "alpha.key", "a.test")
    for encoding in "utf-8", "utf-8-sig", "utf-16":
        (tmp_path / "token").write_text("# ours\r\n\r\n secret name=me \r\n", encoding)
        with listdec.connect(server.address, tls=tls, token_file=tmp_path / "token") as client:
            assert client.code("qr-26-9").length == 26
    with pytest.raises(listdec.Unauthenticated):
        listdec.connect(server.address, tls=tls, token="wrong").code("qr-26-9")
    with pytest.raises(listdec.Unavailable):
        listdec.connect(server.address, tls=listdec.Tls(tls.ca_file), token="secret").codes()
    with pytest.raises(listdec.InvalidArgument, match="ca_file"):
        listdec.connect(server.address, tls=listdec.Tls(pems / "server.key"))


def test_a_deadline_ends_a_long_call(start):
    with listdec.connect(start(config="limits { max_seconds: 1e6 }").address) as client:
        code = client.code("rs(n=1024,k=256,field=2^16)")
        word = random.Random(1).randbytes(2048)
        for call in code.decode, lambda word, **options: code.decode_many([word], **options):
            with pytest.raises(listdec.DeadlineExceeded):
                call(word, max_errors=code.max_radius, timeout=0.05)


def test_retries_wait_for_a_server_and_calls_pass_a_dead_one(start, tmp_path):
    late = f"unix:{tmp_path}/late"
    with pytest.raises(listdec.Unavailable):
        listdec.connect(late, retries=1).codes()
    starter = threading.Timer(0.2, start, [f"--listen={late}"])
    starter.start()
    assert listdec.connect(late, retries=30).code("jt65").length == 63
    starter.join()
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        client = listdec.connect(f"127.0.0.1:{unheard.getsockname()[1]},{start().address}")
        assert [client.code("jt65").length for _ in range(2)] == [63, 63]
        assert [list(client.receive(b"", "ccsds")) for _ in range(2)] == [[], []]


@pytest.mark.parametrize("limit", ["max_batch_items: 3", "max_request_bytes: 1000"])
def test_batches_shrink_to_the_limits_of_the_server(start, limit):
    code = listdec.connect(start(config=f"limits {{ {limit} }}").address).code("ccsds-255-223")
    messages = [bytes([i]) * 223 for i in range(100)]
    many = code.decode_many((damaged(code.encode(message), 16) for message in messages), 16)
    assert [found[0].message for found in many] == messages


def test_a_caller_past_its_rate_learns_the_delay(start):
    server = start(config='callers { name: "127.0.0.1" max_requests_per_second: 0.001 }')
    code = listdec.connect(server.address).code("jt65")
    with pytest.raises(listdec.ResourceExhausted) as caught:
        code.encode(bytes(12))
    assert 900 < caught.value.retry_delay <= 1000
