"""A code on a server, and all that can be done with it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from listdec._batches import Batches, frame
from listdec._calls import Calls, deadline_after
from listdec._errors import InvalidArgument, NotRecovered, invalid
from listdec._results import Found
from listdec._words import Elements, whole_number
from listdec.v1 import listdec_pb2 as pb

#: Bytes, a list of integers or a NumPy array.
Word = TypeVar("Word")

_ALGORITHMS = {
    name.removeprefix("ALGORITHM_").lower().replace("_", "-"): name
    for name in pb.Algorithm.DESCRIPTOR.values_by_name
    if name != "ALGORITHM_UNSPECIFIED"
}


def _algorithm(name: str | None) -> str | None:
    if name is not None and name not in _ALGORITHMS:
        raise invalid("algorithm", repr(name), f"one of {', '.join(_ALGORITHMS)}")
    return _ALGORITHMS.get(name or "")


def _bytes(name: str, value: bytes) -> bytes:
    if not isinstance(value, (bytes, bytearray, memoryview)):
        raise invalid(name, f"a {type(value).__name__}", "bytes")
    return bytes(value)


def _check(key: bytes | None) -> pb.PayloadCheck | None:
    return None if key is None else pb.PayloadCheck(key=_bytes("key", key))


def _options(
    max_errors: int | None, algorithm: str | None, nearest: bool, codewords: bool, key: bytes | None
) -> pb.DecodeOptions:
    return pb.DecodeOptions(
        max_errors=None if max_errors is None else whole_number("max_errors", max_errors),
        algorithm=_algorithm(algorithm),
        nearest=nearest,
        include_codewords=codewords,
        payload=_check(key),
    )


def _positions(erasures: Iterable[int], unknown: list[int]) -> list[int]:
    given = list(erasures)
    if any(type(each).__name__ in ("bool", "bool_") for each in given):
        raise invalid("erasures", "a mask", "a list of positions")
    positions = [whole_number(f"erasures[{i}]", each) for i, each in enumerate(given)]
    return positions + sorted(set(unknown).difference(positions))


class Code:
    """From `Client.code`. Thread-safe.

    A word or a message is bytes, a list of integers or a NumPy array, and answers have the same
    form. In bytes, an element takes `bytes_per_element` of them, least significant first.
    """

    def __init__(self, calls: Calls, reference: pb.CodeRef, info: pb.Code) -> None:
        self._calls = calls
        self._reference = reference
        self._elements = Elements(info)
        #: All that the server says of it, with the defaults filled in.
        self.info = info
        self.name = info.name
        #: In symbols, each of `symbol_width` elements.
        self.length = info.length
        self.symbol_width = info.symbol_width
        #: In elements.
        self.message_length = info.message_length
        self.field_size = int(info.field_size)
        self.bytes_per_element = info.bytes_per_element
        self.unique_radius = info.unique_radius
        self.default_radius = info.default_radius
        self.max_radius = info.max_radius
        self.payload_capacity = info.payload_capacity if info.HasField("payload_capacity") else None

    def __repr__(self) -> str:
        return f"Code({self.name!r}, length={self.length}, message_length={self.message_length})"

    def encode(self, message: Word, *, timeout: float | None = None) -> Word:
        packed, unknown = self._elements.pack("message", message)
        if unknown:
            raise InvalidArgument("message holds a None, which only a damaged word may")
        request = pb.EncodeRequest(code=self._reference, packed_message=packed)
        answer = self._calls.unary("Encode", request, pb.EncodeResponse, deadline_after(timeout))
        word: Word = self._elements.form_of(message)(answer.packed_codeword)
        return word

    def encode_payload(
        self, data: bytes, *, key: bytes = b"", timeout: float | None = None
    ) -> bytes:
        """The word of up to `payload_capacity` bytes and a tag. With a key, that is a MAC."""
        payload = pb.Payload(data=_bytes("data", data), key=_bytes("key", key))
        request = pb.EncodeRequest(code=self._reference, payload=payload)
        answer = self._calls.unary("Encode", request, pb.EncodeResponse, deadline_after(timeout))
        return self._elements.pack_values(answer.codeword)

    def decode(
        self,
        word: Word,
        max_errors: int | None = None,
        *,
        erasures: Iterable[int] = (),
        algorithm: str | None = None,
        nearest: bool = False,
        include_codewords: bool = False,
        key: bytes | None = None,
        timeout: float | None = None,
    ) -> Found[Word]:
        """Every codeword within `max_errors`, or by default within `default_radius`.

        A None in a list is an erasure too. `nearest` stops at the first radius that holds a
        codeword. With a `key`, even an empty one, candidates show their payloads.
        """
        packed, unknown = self._elements.pack("word", word)
        request = pb.ListDecodeRequest(
            code=self._reference,
            packed_received=packed,
            erasures=_positions(erasures, unknown),
            options=_options(max_errors, algorithm, nearest, include_codewords, key),
        )
        deadline = deadline_after(timeout)
        answer = self._calls.unary("ListDecode", request, pb.ListDecodeResponse, deadline)
        return Found(answer, self._elements, self._elements.form_of(word))

    def decode_payload(
        self,
        word: object,
        max_errors: int | None = None,
        *,
        erasures: Iterable[int] = (),
        key: bytes = b"",
        timeout: float | None = None,
    ) -> bytes:
        """The bytes that `encode_payload` took, or NotRecovered."""
        found = self.decode(word, max_errors, erasures=erasures, key=key, timeout=timeout)
        payloads = [each.payload for each in found if each.payload is not None]
        if len(payloads) != 1:
            raise NotRecovered(
                f"{len(payloads)} of the {len(found)} codewords within {found.radius} errors hold "
                "a payload that verifies"
            )
        return payloads[0]

    def decode_many(
        self,
        words: Iterable[Word],
        max_errors: int | None = None,
        *,
        erasures: Iterable[Iterable[int]] | None = None,
        algorithm: str | None = None,
        nearest: bool = False,
        include_codewords: bool = False,
        key: bytes | None = None,
        timeout: float | None = None,
    ) -> list[Found[Word]]:
        """As `decode` for each word, in batches. `erasures` has a list for each.

        `timeout` is for all together. A word that fails raises its error, with its `index`.
        """
        deadline = deadline_after(timeout)
        elements, every = self._elements, list(words)
        lists = None if erasures is None else list(erasures)
        if lists is not None and len(lists) != len(every):
            raise invalid("erasures", f"{len(lists)} lists", f"one for each of {len(every)} words")
        requests: list[bytes] = []
        try:
            for word in every:
                packed, unknown = (word, []) if type(word) is bytes else elements.pack("word", word)
                if lists is not None:
                    unknown = _positions(lists[len(requests)], unknown)
                requests.append(frame(packed, unknown))
        except InvalidArgument as error:
            error.index, error.args = len(requests), (f"words[{len(requests)}]: {error}",)
            raise
        options = _options(max_errors, algorithm, nearest, include_codewords, key)
        shared = pb.BatchListDecodeRequest(code=self._reference, options=options)
        return [
            Found(answer, elements, bytes if type(word) is bytes else elements.form_of(word))
            for answer, word in zip(Batches(self._calls, shared, deadline).run(requests), every)
        ]

    def recover(
        self,
        lists: Iterable[Iterable[Any]],
        max_errors: int | None = None,
        *,
        algorithm: str | None = None,
        nearest: bool = False,
        include_codewords: bool = False,
        key: bytes | None = None,
        timeout: float | None = None,
    ) -> Found[list[int]]:
        """As `decode`, with several symbols to choose from at each position. None is an erasure."""
        request = pb.ListRecoverRequest(
            code=self._reference,
            lists=[
                pb.SymbolList(symbols=self._elements.values(f"lists[{i}]", symbols))
                for i, symbols in enumerate(() if each is None else each for each in lists)
            ],
            options=_options(max_errors, algorithm, nearest, include_codewords, key),
        )
        deadline = deadline_after(timeout)
        answer = self._calls.unary("ListRecover", request, pb.ListRecoverResponse, deadline)
        return Found(answer, self._elements, self._elements.form_of([]))

    def soft_decode(
        self,
        positions: Iterable[Mapping[Any, float]],
        min_score: float | None = None,
        *,
        algorithm: str | None = None,
        include_codewords: bool = False,
        key: bytes | None = None,
        timeout: float | None = None,
    ) -> Found[list[int]]:
        """The codewords whose symbols weigh at least `min_score` together.

        Each position maps some symbols to their weights, such as their probabilities.
        """
        request = pb.SoftDecodeRequest(
            code=self._reference,
            min_score=min_score,
            algorithm=_algorithm(algorithm),
            include_codewords=include_codewords,
            payload=_check(key),
        )
        for i, weights in enumerate(positions):
            if not isinstance(weights, Mapping):
                raise invalid(f"positions[{i}]", repr(weights), "a dict from symbols to weights")
            symbols = self._elements.values(f"positions[{i}]", weights)
            request.positions.add(symbols=symbols, weights=weights.values())
        deadline = deadline_after(timeout)
        answer = self._calls.unary("SoftDecode", request, pb.SoftDecodeResponse, deadline)
        return Found(answer, self._elements, self._elements.form_of([]))

    def decode_bits(
        self,
        llrs: Iterable[float],
        *,
        effort: int | None = None,
        max_candidates: int = 10,
        include_codewords: bool = False,
        key: bytes | None = None,
        timeout: float | None = None,
    ) -> Found[list[int]]:
        """The likeliest codewords, from ln(P(1) / P(0)) for each bit, highest bit first."""
        request = pb.DecodeBitsRequest(
            code=self._reference,
            llrs=map(float, llrs),
            effort=None if effort is None else whole_number("effort", effort),
            max_candidates=whole_number("max_candidates", max_candidates),
            include_codewords=include_codewords,
            payload=_check(key),
        )
        deadline = deadline_after(timeout)
        answer = self._calls.unary("DecodeBits", request, pb.DecodeBitsResponse, deadline)
        return Found(answer, self._elements, self._elements.form_of([]))
