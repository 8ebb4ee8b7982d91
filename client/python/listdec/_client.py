"""The client, and the calls that need no code."""

from __future__ import annotations

import functools
import os
import pathlib
from collections.abc import Iterable, Iterator
from typing import Any

from google.protobuf.message import Message

from listdec._calls import Calls, Response, check_timeout, deadline_after
from listdec._channels import Path, Tls, authorization, open_channels, read_token
from listdec._code import Code
from listdec._errors import Error, InvalidArgument, invalid
from listdec._images import to_grey
from listdec._private_server import PrivateServer
from listdec._words import is_array, whole_number
from listdec.v1 import listdec_pb2 as pb

_SAMPLE_FORMATS = {"f32": ("SAMPLE_FORMAT_F32", "<f4"), "s8": ("SAMPLE_FORMAT_S8", "i1")}
_BYTES_PER_REQUEST = 1 << 20


def _pieces(samples: Any, dtype: str) -> Iterator[bytes]:
    if isinstance(samples, (str, os.PathLike)):
        with pathlib.Path(samples).open("rb") as file:
            yield from _pieces(file, dtype)
    elif is_array(samples):
        if samples.dtype.kind not in "fi" or (dtype == "i1" and samples.dtype != "int8"):
            raise invalid("samples", f"an array of {samples.dtype}", "real and signed; s8 is int8")
        yield from _pieces(samples.astype(dtype).tobytes(), dtype)
    elif isinstance(samples, (bytes, bytearray, memoryview)):
        data = bytes(samples)
        for start in range(0, len(data), _BYTES_PER_REQUEST):
            yield data[start:start + _BYTES_PER_REQUEST]
    elif hasattr(samples, "read"):
        # A pipe's frames should not wait for a full buffer.
        read = functools.partial(getattr(samples, "read1", samples.read), _BYTES_PER_REQUEST)
        while piece := read():
            yield piece
    elif isinstance(samples, Iterable):
        for piece in samples:
            yield from _pieces(piece, dtype)
    else:
        wanted = "bytes, an array, a file or a path, or an iterable of those"
        raise invalid("samples", f"a {type(samples).__name__}", wanted)


class Client:
    """From `connect`. Thread-safe. Close it, or use it in a `with` statement."""

    def __init__(self, calls: Calls) -> None:
        self._calls = calls

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Cancels the calls in flight, and stops a private server."""
        self._calls.close()

    def code(self, code: str | pb.CodeSpec, *, timeout: float | None = None) -> Code:
        """By its name, or a description such as "rs(n=255,k=127,field=2^8)"."""
        if not isinstance(code, (str, pb.CodeSpec)):
            raise invalid("code", repr(code), "a name, a description or a CodeSpec")
        reference = pb.CodeRef(name=code) if isinstance(code, str) else pb.CodeRef(spec=code)
        info = self.call("GetCode", pb.GetCodeRequest(code=reference), pb.Code, timeout=timeout)
        if info.bytes_per_element == 0:
            raise Error("this server is too old to take packed words; upgrade it")
        return Code(self._calls, reference, info)

    def codes(self, *, timeout: float | None = None) -> list[Code]:
        """Those that have names."""
        codes: list[Code] = []
        request, deadline = pb.ListCodesRequest(page_size=1000), deadline_after(timeout)
        while True:
            page = self._calls.unary("ListCodes", request, pb.ListCodesResponse, deadline)
            codes += [Code(self._calls, pb.CodeRef(name=info.name), info) for info in page.codes]
            if not page.next_page_token:
                return codes
            request.page_token = page.next_page_token

    def identify(
        self, words: Iterable[Any], *, field: str = "", timeout: float | None = None
    ) -> list[pb.IdentifiedCode]:
        """The codes that made these words, if any did. `code` takes each one's `description`."""
        request = pb.IdentifyRequest(field_order=field)
        for i, word in enumerate(words):
            if isinstance(word, str) or not isinstance(word, Iterable):
                raise invalid(f"words[{i}]", repr(word), "bytes, a list of integers or an array")
            symbols = list(word)
            request.words.add(
                symbols=[0 if y is None else whole_number(f"words[{i}]", y) for y in symbols],
                erasures=[position for position, y in enumerate(symbols) if y is None],
            )
        return list(self.call("Identify", request, pb.IdentifyResponse, timeout=timeout).codes)

    def scan(
        self,
        image: object = None,
        *,
        grid: str | None = None,
        effort: int | None = None,
        prefix: str | bytes = b"",
        include_modules: bool = False,
        timeout: float | None = None,
    ) -> pb.ScanResponse:
        """Reads QR symbols. The answer's `symbols` can be trusted, and `unread` are past repair.

        The image is a NumPy array, a Pillow image or a `Grey`; with Pillow, also a path or a file's
        bytes. In its place, `grid` gives modules typed as text.
        """
        if (image is None) == (grid is None):
            raise InvalidArgument("give either an image or a grid")
        request = pb.ScanRequest(
            image=None if image is None else to_grey(image)._asdict(),
            grid=grid,
            effort=None if effort is None else whole_number("effort", effort),
            prefix=prefix.encode() if isinstance(prefix, str) else prefix,
            include_modules=include_modules,
        )
        return self.call("Scan", request, pb.ScanResponse, timeout=timeout)

    def receive(
        self,
        samples: object,
        link: str,
        *,
        format: str = "f32",
        effort: int | None = None,
        timeout: float | None = None,
    ) -> Iterator[pb.ReceivedFrame]:
        """Yields the frames that can be trusted, as a demodulator's soft symbols arrive.

        The samples are bytes, a NumPy array, a binary file or a path, or an iterable of those.
        """
        if format not in _SAMPLE_FORMATS:
            raise invalid("format", repr(format), "f32 or s8")
        name, dtype = _SAMPLE_FORMATS[format]
        effort = None if effort is None else whole_number("effort", effort)

        def requests() -> Iterator[pb.ReceiveRequest]:
            yield pb.ReceiveRequest(settings={"link": link, "format": name, "effort": effort})
            for piece in _pieces(samples, dtype):
                yield pb.ReceiveRequest(samples=piece)

        answers = self._calls.stream("StreamReceive", requests(), pb.ReceiveResponse, timeout)
        return (frame for answer in answers for frame in answer.frames)

    def call(
        self, method: str, request: Message, kind: type[Response], *, timeout: float | None = None
    ) -> Response:
        """Any unary RPC, with the messages of `listdec.v1.listdec_pb2`."""
        return self._calls.unary(method, request, kind, deadline_after(timeout))


def connect(
    address: str | None = None,
    *,
    tls: Tls | bool = False,
    token: str | None = None,
    token_file: Path | None = None,
    timeout: float | None = None,
    retries: int = 0,
    keepalive: bool = True,
    config: Path | None = None,
    program: Path = "listdec-server",
) -> Client:
    """Connections open at the first call.

    `address` is HOST:PORT or another gRPC target, or several with commas between. Without one, it
    starts `program` with `config`, and stops that on closing or when Python dies. `timeout` is in
    seconds for each call, with its retries. Only Unavailable is retried.
    """
    if token is not None and token_file is not None:
        raise InvalidArgument("give token or token_file, not both")
    metadata = authorization(token if token_file is None else read_token(token_file))
    timeout, retries = check_timeout(timeout), whole_number("retries", retries)
    if address is not None and config is not None:
        raise InvalidArgument("config is for a private server, so it goes without an address")
    if address is None and tls:
        raise InvalidArgument("tls needs the address of a server")
    server = PrivateServer(program, config) if address is None else None
    target = server.address if server else address or ""
    channels = open_channels(target, Tls() if tls is True else tls or None, keepalive)
    return Client(Calls(channels, metadata, timeout, retries, server))
