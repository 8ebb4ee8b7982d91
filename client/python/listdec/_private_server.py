"""A listdec-server for this process alone, on a Unix socket that only its user can open."""

from __future__ import annotations

import os
import shutil
import socket
import subprocess
import tempfile
import time
import weakref

from listdec._channels import Path
from listdec._errors import Unavailable

# A socket's path may have 107 bytes.
_MAX_FOLDER_BYTES = 80


def _stop(process: subprocess.Popen[bytes], folder: str, owner: int) -> None:
    # A forked child inherits this, but not the server.
    if os.getpid() == owner:
        process.kill()
        process.communicate()
        shutil.rmtree(folder, ignore_errors=True)


def _answers(path: str) -> bool:
    with socket.socket(socket.AF_UNIX) as probe:
        return probe.connect_ex(path) == 0


class PrivateServer:
    def __init__(self, program: Path, config: Path | None) -> None:
        if shutil.which(program) is None:
            raise Unavailable(
                f"there is no program {program}; install listdec, give its path as `program`, "
                "or give the address of a server"
            )
        is_short = len(os.fsencode(tempfile.gettempdir())) <= _MAX_FOLDER_BYTES
        folder = tempfile.mkdtemp(prefix="listdec-", dir=None if is_short else "/tmp")
        path = os.path.join(folder, "socket")
        self.address = f"unix:{path}"
        command = [program, f"--listen={self.address}", "--log-level=error"]
        command += [] if config is None else [f"--config={os.fspath(config)}"]
        with tempfile.TemporaryFile() as log:
            # However Python dies, the pipe closes. A session of its own spares the server the
            # Ctrl-C that is meant for one call.
            process = subprocess.Popen(
                [*command, "--stop-on-eof", "--grace-seconds=0"],
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
            self.stop = weakref.finalize(self, _stop, process, folder, os.getpid())
            while not _answers(path):
                if process.poll() is not None:
                    self.stop()
                    log.seek(0)
                    reason = log.read().decode(errors="replace").strip()
                    raise Unavailable(f"the server did not start: {reason}")
                time.sleep(0.002)
