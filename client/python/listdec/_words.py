"""Between the forms in which callers hold elements, and those of the API."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from listdec._errors import invalid
from listdec.v1 import listdec_pb2 as pb

#: Gives packed elements the form that the caller used.
Form = Callable[[bytes], Any]

_BYTES = (bytes, bytearray, memoryview)
_WANTED = "bytes, a list of integers or a NumPy array of them"


def is_array(value: object) -> bool:
    """Whoever holds an array has imported NumPy, so this package need not."""
    return isinstance(value, getattr(sys.modules.get("numpy"), "ndarray", ()))


def whole_number(name: str, value: Any, limit: int = 1 << 32) -> int:
    try:
        if 0 <= (number := operator.index(value)) < limit:
            return number
    except TypeError:
        pass
    raise invalid(name, repr(value), f"a whole number from 0 to {limit - 1}")


class Elements:
    """Of one code."""

    def __init__(self, code: pb.Code) -> None:
        self._size = int(code.field_size)
        self._width = code.bytes_per_element
        self._limbs = code.values_per_element
        self._symbol_width = code.symbol_width

    def pack(self, name: str, word: Any) -> tuple[bytes, list[int]]:
        """Also gives the positions of the symbols that hold a None."""
        if is_array(word):
            return self._pack_array(name, word)
        if isinstance(word, _BYTES):
            return bytes(word), []
        if isinstance(word, str) or not isinstance(word, Sequence):
            raise invalid(name, f"a {type(word).__name__}", _WANTED)
        if self._size == 256:
            try:
                return bytes(iter(word)), []
            except (TypeError, ValueError):
                pass
        erased = {i // self._symbol_width for i, value in enumerate(word) if value is None}
        numbers = self._numbers(name, (0 if value is None else value for value in word))
        return b"".join(n.to_bytes(self._width, "little") for n in numbers), sorted(erased)

    def form_of(self, word: Any) -> Form:
        if isinstance(word, _BYTES):
            return bytearray if isinstance(word, bytearray) else bytes
        if not is_array(word):
            return self._unpack
        numpy = sys.modules["numpy"]
        dtype, kind = word.dtype, type(word)
        largest = numpy.iinfo(dtype).max if dtype.kind in "iu" else 1
        if dtype.kind != "O" and self._size - 1 > largest:
            dtype = numpy.min_scalar_type(self._size - 1)

        def to_array(packed: bytes) -> Any:
            is_plain = self._width in (1, 2, 4, 8)
            values = numpy.frombuffer(packed, f"<u{self._width}") if is_plain else None
            return numpy.array(values if is_plain else self._unpack(packed), dtype).view(kind)

        return to_array

    def values(self, name: str, symbols: Iterable[Any]) -> list[int]:
        """The API's plain form of some symbols. A wide one is a sequence of elements."""
        if not isinstance(symbols, Iterable):
            raise invalid(name, repr(symbols), "the symbols that this position may hold")
        elements: list[Any] = []
        for symbol in symbols:
            if self._symbol_width == 1:
                elements.append(symbol)
            elif isinstance(symbol, Iterable) and len(parts := list(symbol)) == self._symbol_width:
                elements += parts
            else:
                raise invalid(name, repr(symbol), f"symbols of {self._symbol_width} elements")
        shifts = range(0, 64 * self._limbs, 64)
        return [n >> shift & (2**64 - 1) for n in self._numbers(name, elements) for shift in shifts]

    def pack_values(self, values: Sequence[int]) -> bytes:
        data = b"".join(value.to_bytes(8, "little") for value in values)
        return b"".join(data[i:i + self._width] for i in range(0, len(data), 8 * self._limbs))

    def _numbers(self, name: str, values: Iterable[Any]) -> list[int]:
        return [
            value
            if type(value) is int and 0 <= value < self._size
            else whole_number(f"{name}[{i}]", value, self._size)
            for i, value in enumerate(values)
        ]

    def _pack_array(self, name: str, word: Any) -> tuple[bytes, list[int]]:
        if word.ndim != 1 and word.shape[1:] != (self._symbol_width,):
            raise invalid(name, f"an array of shape {word.shape}", "one row of elements")
        numpy = sys.modules["numpy"]
        plain = numpy.asarray(word)
        # A masked array has its own way to mark the unknown, which its list shows as None.
        is_quick = plain.dtype.kind in "iub" and self._width in (1, 2, 4, 8) and plain.size > 0
        if is_quick and not hasattr(word, "mask"):
            if int(plain.min()) >= 0 and int(plain.max()) < self._size:
                return plain.astype(f"<u{self._width}").tobytes(), []
        return self.pack(name, word.ravel().tolist())

    def _unpack(self, packed: bytes) -> list[int]:
        if self._width == 1:
            return list(packed)
        starts = range(0, len(packed), self._width)
        return [int.from_bytes(packed[i:i + self._width], "little") for i in starts]
