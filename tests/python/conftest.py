"""Real servers on loopback. LISTDEC_BIN names the folder of the built programs."""

import contextlib
import os
import pathlib
import re
import subprocess
import sys
import time

import pytest

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "client/python"))
os.environ["PATH"] = f"{os.environ.get('LISTDEC_BIN', ROOT / 'build/bin')}:{os.environ['PATH']}"
os.environ["no_proxy"] = "127.0.0.1,localhost"

import listdec  # noqa: E402


def eventually(condition):
    """Returns the first true value. The limit only ends a hang."""
    end = time.monotonic() + 30
    while not (value := condition()):
        assert time.monotonic() < end, "the condition never held"
        time.sleep(0.005)
    return value


class Server:
    def __init__(self, folder, *flags, config="", tokens=None):
        folder.mkdir()
        (folder / "config").write_text(config)
        if tokens:
            (folder / "tokens").write_text(tokens)
            flags += (f"--token-file={folder}/tokens",)
        self.log_file = folder / "log"
        with self.log_file.open("w") as log:
            self.process = subprocess.Popen(
                ["listdec-server", "--listen=127.0.0.1:0", "--http-listen=127.0.0.1:0",
                 f"--config={folder}/config", "--log-level=debug", "--workers=2", *flags],
                stderr=log)
        eventually(lambda: "listening on" in self.log() or self.process.poll() is not None)
        assert self.process.poll() is None, self.log()
        self.address = re.search(r"listening on (\S+)", self.log())[1]
        self.url, self.http = re.search(r"page at (\w+://(\S+))/", self.log()).groups()

    def log(self):
        return self.log_file.read_text()

    def stop(self):
        self.process.terminate()
        assert self.process.wait() == 0, self.log()


@pytest.fixture
def start(tmp_path):
    """Starts servers, and checks at the end that each stops cleanly."""
    with contextlib.ExitStack() as stack:
        def start_one(*flags, **options):
            folder = tmp_path / f"server{len(list(tmp_path.iterdir()))}"
            server = Server(folder, "--grace-seconds=0", *flags, **options)
            stack.callback(server.stop)
            return server
        yield start_one


@pytest.fixture(scope="session")
def client():
    with listdec.connect() as private:
        yield private


@pytest.fixture(scope="session")
def pems(tmp_path_factory):
    """NAME.pem and NAME.key, each signed by itself."""
    folder = tmp_path_factory.mktemp("pems")
    for name in "server", "renewed", "alpha", "stranger":
        subprocess.run(
            ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
             "-nodes", "-subj", f"/CN={name}", "-addext", "subjectAltName=IP:127.0.0.1,DNS:a.test",
             "-keyout", f"{name}.key", "-out", f"{name}.pem"],
            cwd=folder, check=True, capture_output=True)
    return folder


def qr_png(text):
    return subprocess.check_output(["qrencode", "-lH", "-s6", "-tPNG32", "-o-", text])


def damaged(word, errors):
    return bytes(byte ^ 1 if i < errors else byte for i, byte in enumerate(word))
