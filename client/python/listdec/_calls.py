"""What happens around each call: its deadline, its token, its retries and its choice of server."""

from __future__ import annotations

import contextlib
import itertools
import math
import random
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

import grpc
from google.protobuf.message import Message

from listdec._errors import Cancelled, Unavailable, from_grpc, invalid
from listdec._private_server import PrivateServer

Response = TypeVar("Response", bound=Message)

_SERVICE = "/listdec.v1.ListDecoder/"
_FIRST_PAUSE = 0.05
_LONGEST_PAUSE = 2.0
# Longer times overflow gRPC's clock.
_FOREVER = 1e9


def check_timeout(timeout: float | None) -> float | None:
    if timeout is not None and not timeout > 0:
        raise invalid("timeout", timeout, "a positive number of seconds, or None")
    return timeout


def deadline_after(timeout: float | None) -> float | None:
    return None if timeout is None else time.monotonic() + (check_timeout(timeout) or 0)


def _time_left(deadline: float) -> float | None:
    left = deadline - time.monotonic()
    return max(left, 0) if left < _FOREVER else None


class Calls:
    """Thread-safe."""

    def __init__(
        self,
        channels: list[grpc.Channel],
        metadata: list[tuple[str, str]],
        timeout: float | None,
        retries: int,
        server: PrivateServer | None,
    ) -> None:
        self._channels = channels
        self._metadata = metadata
        self._timeout = timeout
        self._retries = retries
        # It lives as long as any code that may call it.
        self._server = server
        self._turns = itertools.count()
        self._is_closed = False

    def close(self) -> None:
        self._is_closed = True
        for channel in self._channels:
            channel.close()
        if self._server is not None:
            self._server.stop()

    def unary(
        self, method: str, request: Message | bytes, kind: type[Response], deadline: float | None
    ) -> Response:
        """Without a deadline, the client's timeout applies."""
        data = request if isinstance(request, bytes) else request.SerializeToString()
        end = deadline or deadline_after(self._timeout) or math.inf
        pause = _FIRST_PAUSE
        for attempt in itertools.count():
            for channel in self._in_turn():
                try:
                    answer = channel.unary_unary(_SERVICE + method)(
                        data, timeout=_time_left(end), metadata=self._metadata
                    )
                    response: Response = kind.FromString(answer)
                    return response
                except grpc.RpcError as failure:
                    error = from_grpc(failure)
                if not isinstance(error, Unavailable):
                    raise error
            # Jitter keeps the callers that one failure hit from coming back together.
            wait = random.SystemRandom().uniform(pause / 2, pause)
            if attempt == self._retries or time.monotonic() + wait >= end:
                break
            self._pause(wait)
            pause = min(2 * pause, _LONGEST_PAUSE)
        raise error

    def stream(
        self, method: str, requests: Iterable[Message], kind: type[Response], timeout: float | None
    ) -> Iterator[Response]:
        """It is never retried, and the client's timeout does not apply."""
        own_failures: list[Exception] = []

        def serialised() -> Iterator[bytes]:
            # gRPC would only log an error of the caller's iterator.
            try:
                for request in requests:
                    yield request.SerializeToString()
            except Exception as failure:
                own_failures.append(failure)

        call = self._reachable().stream_stream(_SERVICE + method)(
            serialised(), timeout=check_timeout(timeout), metadata=self._metadata
        )
        try:
            for answer in call:
                yield kind.FromString(answer)
        except grpc.RpcError as failure:
            own_failures.append(from_grpc(failure))
        finally:
            call.cancel()
        if own_failures:
            raise own_failures[0]

    def _in_turn(self) -> list[grpc.Channel]:
        if self._is_closed:
            raise Cancelled("the client is closed")
        first = next(self._turns) % len(self._channels)
        return self._channels[first:] + self._channels[:first]

    def _reachable(self) -> grpc.Channel:
        *others, last = self._in_turn()
        for channel in others:
            with contextlib.suppress(grpc.RpcError):
                channel.unary_unary("/grpc.health.v1.Health/Check")(b"", timeout=_LONGEST_PAUSE)
                return channel
        return last

    def _pause(self, seconds: float) -> None:
        """gRPC reconnects only while something waits inside it, which a plain sleep would not."""
        waits = [grpc.channel_ready_future(channel) for channel in self._channels]
        time.sleep(seconds)
        for wait in waits:
            wait.cancel()
