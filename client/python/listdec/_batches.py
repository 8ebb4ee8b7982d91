"""Sends many words in batches, several at once, so that the server works while Python does."""

from __future__ import annotations

import collections
import concurrent.futures
import functools
import time
from collections.abc import Iterator, Sequence

from listdec._calls import Calls
from listdec._errors import Error, ResourceExhausted, from_status
from listdec.v1 import listdec_pb2 as pb

_IN_FLIGHT = 3
# Batches start small, and grow until one takes this long or has this size. By then the cost of a
# call has vanished beside that of its words.
_FIRST_WORDS = 4
_BATCH_SECONDS = 0.05
_BATCH_BYTES = 1 << 19


@functools.lru_cache(maxsize=16)
def _framing(size: int) -> bytes:
    """What comes before a packed word of that size, as one request of a batch."""
    one = pb.BatchListDecodeRequest(requests=[pb.ListDecodeRequest(packed_received=bytes(size))])
    return bytes(one.SerializeToString())[:-size or None]


def frame(word: bytes, erasures: list[int]) -> bytes:
    """One request of a batch. Serialised messages concatenate their repeated fields."""
    if not erasures:
        return _framing(len(word)) + word
    request = pb.ListDecodeRequest(packed_received=word, erasures=erasures)
    return bytes(pb.BatchListDecodeRequest(requests=[request]).SerializeToString())


class Batches:
    def __init__(self, calls: Calls, shared: pb.BatchListDecodeRequest, deadline: float | None):
        self._calls = calls
        self._shared = shared.SerializeToString()
        self._deadline = deadline
        self._words = _FIRST_WORDS
        self._most_words = _BATCH_BYTES

    def run(self, requests: Sequence[bytes]) -> Iterator[pb.ListDecodeResponse]:
        self._most_words = max(1, _BATCH_BYTES // len(requests[0])) if requests else 1
        self._words = min(self._words, self._most_words)
        waiting: collections.deque[concurrent.futures.Future[list[pb.ListDecodeResponse]]]
        waiting = collections.deque()
        with concurrent.futures.ThreadPoolExecutor(_IN_FLIGHT) as pool:
            start = 0
            while waiting or start < len(requests):
                while len(waiting) < _IN_FLIGHT and start < len(requests):
                    batch = requests[start:start + self._words]
                    waiting.append(pool.submit(self._send, batch, start))
                    start += len(batch)
                yield from waiting.popleft().result()

    def _send(self, batch: Sequence[bytes], start: int) -> list[pb.ListDecodeResponse]:
        began = time.monotonic()
        try:
            results = self._calls.unary(
                "BatchListDecode",
                self._shared + b"".join(batch),
                pb.BatchListDecodeResponse,
                self._deadline,
            ).results
        except Error as error:
            is_too_large = isinstance(error, ResourceExhausted) and error.retry_delay is None
            if len(batch) == 1 or not (is_too_large or error.field == "requests"):
                raise
            # This server's limits on a batch are lower than ours.
            half = len(batch) // 2
            self._words = self._most_words = min(self._most_words, half)
            return self._send(batch[:half], start) + self._send(batch[half:], start + half)
        fitting = int(len(batch) * _BATCH_SECONDS / max(time.monotonic() - began, 1e-6))
        self._words = max(1, min(fitting, 8 * len(batch), self._most_words))
        for index, result in enumerate(results, start):
            if result.HasField("status"):
                result.status.message = f"words[{index}]: {result.status.message}"
                failure = from_status(result.status)
                failure.index = index
                raise failure
        return [result.response for result in results]
