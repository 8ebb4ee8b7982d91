"""The Connect protocol, and HTTP under bad callers."""

import base64
import gzip
import http.client
import json
import random
import re
import shutil
import signal
import socket
import ssl
import subprocess
import types
import urllib.request

import pytest
from conftest import ROOT, eventually

import listdec
from listdec.v1 import listdec_pb2 as pb

PREFIX = "/listdec.v1.ListDecoder/"
LINES = {"name": "rs(n=8,k=2,field=11)"}
METRICS = "--metrics-listen=127.0.0.1:0"
NO_TIME_LIMIT = "limits { max_seconds: 1e6 } "
# Its answer has 16 MB, more than the sockets hold.
LARGE = {"code": {"name": "interleaved(n=200,k=1,rows=60000,field=2^8)"},
         "packedMessage": base64.b64encode(bytes(60000)).decode()}


def send(server, path, body, method="POST", context=None, **headers):
    connection = (http.client.HTTPSConnection(server.http, context=context) if context
                  else http.client.HTTPConnection(server.http))
    headers = {"Content-Type": "application/json"} | {
        name.replace("_", "-"): value for name, value in headers.items()}
    connection.request(method, path if path.startswith("/") else PREFIX + path,
                       json.dumps(body) if isinstance(body, dict) else body, headers)
    return connection


def ask(*arguments, **options):
    response = send(*arguments, **options).getresponse()
    response.body = response.read()
    is_json = response.headers["Content-Type"] == "application/json" and response.body
    response.json = json.loads(response.body) if is_json else {}
    response.details = {each["type"]: each["debug"] for each in response.json.get("details", [])}
    return response


def raw(server, data=b""):
    connection = socket.create_connection(server.http.split(":"), timeout=30)
    connection.sendall(data)
    return connection


def head(method, *lines):
    return "\r\n".join([f"POST {PREFIX}{method} HTTP/1.1", "Host: localhost",
                        "Content-Type: application/json", *lines, "", ""]).encode()


def rest_of(connection):
    return connection.makefile("rb").read()


def metric(server, name):
    text = urllib.request.urlopen(re.search(r"metrics at (\S+)", server.log())[1]).read().decode()
    return sum(map(float, re.findall(rf"^listdec_{name}\S* (\S+)$", text, re.M)))


def endless(server, **headers):
    code = {"name": "rs(n=1024,k=256,field=2^16)"}
    radius = ask(server, "GetCode", {"code": code}, **headers).json["maxRadius"]
    word = base64.b64encode(random.Random(1).randbytes(2048)).decode()
    return {"code": code, "packedReceived": word, "options": {"maxErrors": radius}}


def test_connects_own_client(start, tmp_path):
    folder = shutil.copytree(ROOT / "tests/python/connect", tmp_path / "connect")
    subprocess.run(["npm", "ci", "--prefer-offline", "--ignore-scripts", "--no-audit"], cwd=folder,
                   check=True)
    subprocess.run(["protoc", "-I", ROOT / "proto", "--plugin=node_modules/.bin/protoc-gen-es",
                    "--es_out=target=js:.", "listdec/v1/listdec.proto"], cwd=folder, check=True)
    url = start(tokens="secret").url
    assert subprocess.check_output(["node", "client.js", url, "secret"], cwd=folder) == b"ok\n"


def test_every_unary_method_and_no_other(start):
    server = start()
    for method in pb.DESCRIPTOR.services_by_name["ListDecoder"].methods_by_name:
        for body, kind in ("{}", "application/json; charset=UTF-8"), (b"", "application/proto"):
            status = ask(server, method, body, Content_Type=kind).status
            assert status in ([501] if method.startswith("Stream") else [200, 400]), method
    assert ask(server, "Nothing", {}).status == 404
    assert ask(server, "/grpc.health.v1.Health/Check", {}).json["code"] == "unimplemented"
    assert ask(server, "Encode", None, "GET").headers["Allow"] == "POST"
    assert ask(server, "/", {}).status == 405
    assert ask(server, "/../page.css", None, "GET").status == 404


def test_bodies_in_every_framing(start):
    server = start()
    body = json.dumps({"code": LINES, "message": [3, 1]}).encode()
    wanted = {"codeword": [str(y) for y in range(3, 11)]}
    assert ask(server, "Encode", iter([body[:9], body[9:]])).json == wanted
    assert ask(server, "Encode", gzip.compress(body), Content_Encoding="gzip").json == wanted
    assert ask(server, "Encode", b" " * 3000000 + body).json == wanted
    length = f"Content-Length: {len(body)}"
    waiting = raw(server, head("Encode", length, "Expect: 100-continue", "Connection: close"))
    assert waiting.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
    waiting.sendall(body)
    assert b'"codeword"' in rest_of(waiting)
    # One after another on one connection, with a refusal among them.
    stream = head("Nothing", length) + body + b"HEAD / HTTP/1.1\r\nHost: localhost\r\n\r\n"
    stream += head("Encode", length) + body + head("Encode", length, "Connection: close") + body
    for step in 1, len(stream):
        connection = raw(server)
        for i in range(0, len(stream), step):
            connection.sendall(stream[i:i + step])
        answers = rest_of(connection)
        assert re.findall(rb"HTTP/1.1 (\d+)", answers) == [b"404", b"200", b"200", b"200"]
        assert b"<title" not in answers


@pytest.mark.parametrize("body,headers,status,complaint", [
    ("", {}, 400, "JSON"),
    ("[]", {}, 400, "JSON"),
    ('{"mesage": [1]}', {}, 400, "mesage"),
    ('{"message": [-1]}', {}, 400, "-1"),
    (b'{"code": {"name": "\xff"}}', {}, 400, "JSON"),
    ('{"message":' + "[" * 99, {}, 400, "nested"),
    ('{"message": [' + "1" * 999, {}, 400, "numbers"),
    ("{}", {"Connect_Timeout_Ms": "soon"}, 400, "soon"),
    ("{}", {"Connect_Protocol_Version": "2"}, 400, "must be 1"),
    ("{}", {"Content_Encoding": "br"}, 501, "gzip"),
    ("{}", {"Content_Encoding": "gzip"}, 400, "gzip"),
    ("{}", {"Content_Type": "text/plain"}, 415, "application/json"),
    ("{}", {"Content_Type": "application/x-www-form-urlencoded"}, 415, "application/json"),
    (" " * 10001, {}, 429, "10000 bytes"),
    (" " * 9000000, {}, 429, "10000 bytes"),
    ([b" " * 6000] * 2, {}, 429, "10000 bytes"),
    (gzip.compress(bytes(99999)), {"Content_Encoding": "gzip"}, 429, "10000 bytes"),
], ids=lambda value: str(value)[:12])
def test_bad_requests_are_named(start, body, headers, status, complaint):
    answer = ask(start(config="limits { max_request_bytes: 10000 }"), "Encode", body, **headers)
    assert answer.status == status and complaint in answer.json["message"]


def test_what_is_not_http(start):
    server = start()
    for data, status in [(b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n", 400),
                         (b"\x16\x03\x01\0\r\n\r\n", 400),
                         (head("Encode", "X: " + "x" * 20000), 431),
                         (head("Encode", "Content-Length: 1", "Content-Length: 2"), 400),
                         (head("Encode", "Transfer-Encoding: chunked") + b"zz\r\n", 400)]:
        assert rest_of(raw(server, data)).startswith(b"HTTP/1.1 %d" % status)
    rng = random.Random(1)
    good = head("GetCode", "Transfer-Encoding: chunked") + b"2\r\n{}\r\n0\r\n\r\n"
    for _ in range(500):
        data = bytearray(2 * good)
        for _ in range(3):
            data[rng.randrange(len(data))] = rng.choice(b"\r\n :0f;\0\xff")
        with raw(server, data[:rng.randrange(len(data)) + 99]) as connection:
            connection.shutdown(socket.SHUT_WR)
            rest_of(connection)
    assert ask(server, "GetCode", {"code": LINES}).json["length"] == 8


def test_errors_name_the_field(start):
    server = start()
    spec = {"field": {"order": "11"}, "reedSolomon": {"length": 8, "dimension": 9}}
    for request, field in [
            ({"code": LINES, "received": [0, 11] + [0] * 6}, "received[1]"),
            ({"code": LINES, "received": [0] * 8, "erasures": [8]}, "erasures[0]"),
            ({"code": LINES, "received": [0] * 8, "erasures": [*range(7)]}, "erasures"),
            ({"code": {"spec": spec}}, "code.spec.reed_solomon.dimension"),
            ({"code": {"spec": spec | {"field": {"order": "12"}}}}, "code.spec.field.order"),
            ({"code": {"name": "rs(" + " " * 70000}}, "code.name")]:
        details = ask(server, "ListDecode", request).details
        assert details["google.rpc.BadRequest"]["fieldViolations"][0]["field"] == field


def test_another_site_cannot_use_it(start):
    server = start()
    port = server.http.split(":")[1]
    for host, origin, status in [
            (f"localhost:{port}", f"http://localhost:{port}", 200), ("[::1]", None, 200),
            ("a.test", None, 403), ("127.0.0.1.a.test", None, 403), ("localhost.a.test", None, 403),
            (server.http, "http://a.test", 403), (server.http, "null", 403),
            (server.http, "http://127.0.0.1:1", 403)]:
        headers = {"Host": host} | ({"Origin": origin} if origin else {})
        assert ask(server, "ListCodes", {}, **headers).status == status, headers
        assert ask(server, "/", None, "GET", **headers).status == status
    named = start("--http-hosts=A.test")
    assert ask(named, "ListCodes", {}, Host="a.test:1", Origin="https://a.test").status == 200
    assert ask(named, "ListCodes", {}, Host="b.test").status == 403


def test_tokens_rates_logs_and_metrics_are_those_of_grpc(start):
    server = start(METRICS, tokens="secret name=alpha",
                   config='callers { name: "alpha" max_requests_per_second: 0.01 }')
    assert ask(server, "ListCodes", {}).status == 401
    assert ask(server, "/healthz", None, "GET").body == b"SERVING\n"
    listdec.connect(server.address, token="secret").code("jt65")
    refused = ask(server, "GetCode", {"code": {"name": "private"}}, Authorization="Bearer secret",
                  X_Request_Id="mine")
    assert refused.status == 429 and 60 < int(refused.headers["Retry-After"]) <= 100
    assert "google.rpc.RetryInfo" in refused.details and refused.headers["x-request-id"] == "mine"
    line = eventually(lambda: re.search(".*mine.*", server.log()))[0]
    assert "RESOURCE_EXHAUSTED" in line and "alpha" in line
    assert "private" not in server.log() and "secret" not in server.log()
    eventually(lambda: metric(server, 'calls_total{method="GetCode"') == 2)


def test_tls_with_client_certificates_and_a_renewal(start, pems, tmp_path):
    def install(name):
        for ending in "pem", "key":
            shutil.copy(pems / f"{name}.{ending}", tmp_path / f"own.{ending}")

    def context(authority, name):
        made = ssl.create_default_context(cafile=pems / f"{authority}.pem")
        if name:
            made.load_cert_chain(pems / f"{name}.pem", pems / f"{name}.key")
        return made

    install("server")
    server = start(f"--tls-cert={tmp_path}/own.pem", f"--tls-key={tmp_path}/own.key",
                   f"--tls-client-ca={pems}/alpha.pem")
    answer = ask(server, "Encode", LARGE, context=context("server", "alpha"))
    assert base64.b64decode(answer.json["packedCodeword"]) == bytes(200 * 60000)
    eventually(lambda: re.search("Encode.*alpha|alpha.*Encode", server.log()))
    for bad in None, context("server", None), context("server", "stranger"):
        with pytest.raises((OSError, http.client.HTTPException)):
            ask(server, "ListCodes", {}, context=bad)
    install("renewed")
    server.process.send_signal(signal.SIGHUP)
    eventually(lambda: "reloaded" in server.log())
    assert ask(server, "ListCodes", {}, context=context("renewed", "alpha")).status == 200


def test_a_deadline_or_a_hang_up_stops_the_work(start):
    server = start(METRICS, config=NO_TIME_LIMIT)
    request = endless(server)
    assert ask(server, "ListDecode", request, Connect_Timeout_Ms="50").status == 504
    eventually(lambda: metric(server, "running_requests") == 0)
    connection = send(server, "ListDecode", request)
    eventually(lambda: metric(server, 'running_requests{lane="expensive"') == 1)
    connection.close()
    eventually(lambda: metric(server, "running_requests") == 0 and "CANCELLED" in server.log())
    unfinished = raw(server, head("Encode", "Content-Length: 9", "Connect-Timeout-Ms: 20"))
    assert unfinished.recv(12) == b"HTTP/1.1 504"


def test_callers_that_stall_are_cut_off(start):
    server = start(config="capacity { max_stall_seconds: 0.3 max_handshake_seconds: 0.3 }")
    silent, half_head = raw(server), raw(server, b"POST / HT")
    half_body = raw(server, head("Encode", "Content-Length: 999999") + b"{")
    idle = raw(server, b"GET /healthz HTTP/1.1\r\n\r\n")
    deaf = send(server, "Encode", LARGE)
    assert rest_of(silent) == rest_of(half_head) == b""
    assert b"max_stall_seconds" in rest_of(half_body)
    assert rest_of(idle).endswith(b"SERVING\n")
    eventually(lambda: server.log().count("Encode") == 2)
    with pytest.raises((OSError, http.client.IncompleteRead)):
        deaf.getresponse().read()


def test_a_flood_leaves_room_for_another_caller(start):
    server = start(METRICS, tokens="a name=flood\nb name=quiet",
                   config=NO_TIME_LIMIT + "capacity { max_calls: 12 max_connections: 20 "
                   "max_queue_seconds: 1e9 max_total_memory_bytes: 1000000000000 }")
    silent = [raw(server) for _ in range(60)]
    request = endless(server, Authorization="Bearer a")
    flood = [send(server, "ListDecode", request, Authorization="Bearer a") for _ in range(12)]
    eventually(lambda: metric(server, "(?:running|queued)_requests") == 12)
    assert ask(server, "ListCodes", {}, Authorization="Bearer a").headers["Retry-After"] == "1"
    assert ask(server, "ListCodes", {}, Authorization="Bearer b").status == 200
    assert rest_of(silent[0]) == b"" and metric(server, "open_calls") == len(flood) - 1


def test_a_stop_drains_the_calls_in_flight(start):
    server = start(METRICS, "--grace-seconds=60")
    body = json.dumps({"code": LINES}).encode()
    slow = raw(server, head("GetCode", f"Content-Length: {len(body)}"))
    probe = send(server, "/healthz", None, "GET")
    assert probe.getresponse().read() == b"SERVING\n"
    eventually(lambda: metric(server, "open_calls") == 1)
    server.process.terminate()
    eventually(lambda: metric(server, "serving") == 0)
    probe.request("GET", "/healthz")
    assert probe.getresponse().status == 503
    slow.sendall(body)
    answer = rest_of(slow)
    assert answer.startswith(b"HTTP/1.1 200") and b"Connection: close" in answer
    assert server.process.wait() == 0 and "cancelled" not in server.log()


def test_the_page_and_calls_pass_through_the_shipped_nginx(start, tmp_path):
    first, second = start("--http-hosts=localhost"), start("--http-hosts=localhost")
    with socket.socket() as reserved:
        reserved.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        reserved.bind(("127.0.0.1", 0))
        proxy = types.SimpleNamespace(http=f"127.0.0.1:{reserved.getsockname()[1]}")
        config = (ROOT / "deploy/nginx.conf").read_text().replace(
            "include /etc/nginx/listdec.d/*.conf;", (ROOT / "deploy/nginx-http.conf").read_text())
        for old, new in [("/tmp/", f"{tmp_path}/"), ("listen 8080", f"listen {proxy.http}"),
                         ("listen 50051", f"listen unix:{tmp_path}/grpc"),
                         ("listdec-1:8080", first.http), ("listdec-2:8080", second.http),
                         ("listdec-1:50051", first.address), ("listdec-2:50051", second.address)]:
            config = config.replace(old, new)
        (tmp_path / "nginx.conf").write_text(config)
        nginx = subprocess.Popen([shutil.which("nginx", path="/usr/sbin:/usr/bin"), "-e", "stderr",
                                  "-p", tmp_path, "-c", "nginx.conf", "-g", "daemon off;"])
        try:
            eventually((tmp_path / "nginx.pid").exists)
            assert b"<title>listdec" in ask(proxy, "/", None, "GET").body
            assert ask(proxy, "ListCodes", {}, Host="a.test").status == 403
            first.stop()
            for _ in range(4):
                assert ask(proxy, "ListCodes", {}, Origin=f"http://{proxy.http}").status == 200
        finally:
            nginx.terminate()
            nginx.wait()
