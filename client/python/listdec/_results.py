"""The answer of a decoder. It converts only what is asked for, which keeps long batches quick."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, TypeVar, overload

from listdec._words import Elements, Form
from listdec.v1 import listdec_pb2 as pb

Word = TypeVar("Word", covariant=True)
Response = (
    pb.ListDecodeResponse | pb.ListRecoverResponse | pb.SoftDecodeResponse | pb.DecodeBitsResponse
)


class Candidate(Generic[Word]):
    """One codeword. Its elements have the form that the input had."""

    __slots__ = ("_proto", "_elements", "_form")

    def __init__(self, proto: pb.Candidate, elements: Elements, form: Form) -> None:
        self._proto = proto
        self._elements = elements
        self._form = form

    @property
    def message(self) -> Word:
        word: Word = self._form(
            self._proto.packed_message or self._elements.pack_values(self._proto.message)
        )
        return word

    @property
    def codeword(self) -> Word | None:
        """None unless the call had `include_codewords`."""
        packed = self._proto.packed_codeword or self._elements.pack_values(self._proto.codeword)
        return self._form(packed) if packed else None

    @property
    def error_positions(self) -> list[int]:
        """Ascending, and without the erasures."""
        return list(self._proto.error_positions)

    @property
    def payload(self) -> bytes | None:
        """None unless the call had a `key` and this one's tag verifies."""
        return self._proto.payload if self._proto.HasField("payload") else None

    @property
    def score(self) -> float:
        """From soft decoding, as listdec.proto defines it."""
        return self._proto.score

    @property
    def chance(self) -> float:
        """From soft decoding: that this is the codeword that was sent."""
        return self._proto.chance

    def __repr__(self) -> str:
        return f"Candidate(message={self.message!r}, error_positions={self.error_positions})"


class Found(Sequence[Candidate[Word]]):
    """The candidates, best first. It is empty, and so false, if there is none."""

    __slots__ = ("_proto", "_elements", "_form")

    def __init__(self, proto: Response, elements: Elements, form: Form) -> None:
        self._proto = proto
        self._elements = elements
        self._form = form

    @property
    def complete(self) -> bool:
        """Whether this is exactly the codewords within the radius, whatever the errors were."""
        return self._proto.report.guarantee == pb.GUARANTEE_COMPLETE

    @property
    def radius(self) -> int:
        return self._proto.report.radius

    @property
    def min_score(self) -> float | None:
        """From `soft_decode`: every codeword that scores this much is listed."""
        return self._proto.min_score if isinstance(self._proto, pb.SoftDecodeResponse) else None

    @property
    def algorithm(self) -> str:
        known = pb.Algorithm.DESCRIPTOR.values_by_number.get(self._proto.report.algorithm)
        name: str = known.name if known else "unknown"
        return name.removeprefix("ALGORITHM_").lower().replace("_", "-")

    @property
    def chance_candidates(self) -> float:
        """How many a random word would have. Unless it is far below 1, one may be a fluke."""
        return self._proto.report.chance_candidates

    def __len__(self) -> int:
        return len(self._proto.candidates)

    @overload
    def __getitem__(self, index: int) -> Candidate[Word]:
        ...

    @overload
    def __getitem__(self, index: slice) -> list[Candidate[Word]]:
        ...

    def __getitem__(self, index: int | slice) -> Candidate[Word] | list[Candidate[Word]]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        return Candidate(self._proto.candidates[index], self._elements, self._form)

    def __repr__(self) -> str:
        return f"Found({list(self)!r}, radius={self.radius}, complete={self.complete})"
