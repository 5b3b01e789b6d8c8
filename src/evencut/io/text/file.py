"""Reads a text file however it was saved, and splits it into rows of numbers."""

import codecs
import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from evencut import _native
from evencut.arrays import Integers
from evencut.errors import InputError, quoted
from evencut.io.source import is_zip, read_bytes, unzip_one
from evencut.weights import Number, Numbers, Weights, scale_edge_weights, scale_weights

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([-\w]+)""")
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
_INTEGER = re.compile(r"[+-]?[0-9]{1,100}")
_DECIMAL = re.compile(
    r"[+-]?(([0-9]++\.?[0-9]*+|\.[0-9]+)(e[+-]?[0-9]+)?|inf(inity)?|nan)", re.I | re.A
)


def parse_number(token: str) -> Number | None:
    """Stricter than int() and float(), which take 1_000 and digits of any script."""
    if _INTEGER.fullmatch(token):
        return int(token)
    return float(token) if _DECIMAL.fullmatch(token) else None


@dataclass(frozen=True, eq=False)
class TextFile:
    path: str
    data: bytes  # UTF-8, with lines that end in \n
    notes: tuple[str, ...] = ()

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.path, line)

    @cached_property
    def rows(self) -> "Rows":
        values, starts, lines, others = _native.scan_integers(self.data)
        return Rows(self, values, starts, lines, others.reshape(-1, 3))


@dataclass(frozen=True, eq=False)
class Rows:
    """The whitespace-separated tokens of each line that is not a comment."""

    file: TextFile
    values: Integers  # of each token; 0 where it is not a plain integer
    starts: Integers  # the first token of each row, and then the token count
    lines: Integers
    others: Integers  # index, first byte and end byte of each token that is not a plain integer

    @cached_property
    def lengths(self) -> Integers:
        return np.diff(self.starts)

    def line_of(self, token: int) -> int:
        return int(self.lines[np.searchsorted(self.starts, token, side="right") - 1])

    def numbers(self, tokens: NDArray[Any], what: str) -> Numbers:
        """The values of the tokens at these ascending indices."""
        values = np.asarray(self.values[tokens])
        if not len(self.others) or not len(tokens):
            return values
        if len(self.others) == len(tokens) and (self.others[:, 0] == tokens).all():
            chosen, places = self.others, np.arange(len(tokens))
        else:
            found = np.searchsorted(tokens, self.others[:, 0]).clip(max=len(tokens) - 1)
            wanted = tokens[found] == self.others[:, 0]
            chosen, places = self.others[wanted], found[wanted]
        if not len(chosen):
            return values
        decimals = _native.scan_decimals(self.file.data, chosen.ravel())
        if values.max() < 2**53 and not np.isnan(decimals).any():
            floats = values.astype(np.float64)
            floats[places] = decimals
            return floats
        numbers: list[Number] = values.tolist()
        for place, (token, begin, end) in zip(places.tolist(), chosen.tolist(), strict=True):
            text = self.file.data[begin:end].decode()
            if (number := parse_number(text)) is None:
                raise self.file.error(f"{what} {quoted(text)} is not a number", self.line_of(token))
            numbers[place] = number
        return numbers

    def integers(self, tokens: NDArray[Any], what: str) -> Integers:
        numbers = self.numbers(tokens, what)
        if isinstance(numbers, np.ndarray) and (
            numbers.dtype == np.int64 or not (numbers % 1).any()
        ):
            return numbers.astype(np.int64, copy=False)
        for token, number in zip(tokens.tolist(), numbers, strict=True):
            if abs(number) >= 2**63:
                raise self.file.error(f"{what} {quoted(number)} is too large", self.line_of(token))
            if number % 1:
                raise self.file.error(f"{what} {number} is not a whole number", self.line_of(token))
        return np.array(numbers, dtype=np.int64)

    def weights(self, tokens: NDArray[Any], what: str) -> Weights:
        return (scale_weights if what == "vertex weight" else scale_edge_weights)(
            self.numbers(tokens, what),
            lambda index, cause: self.file.error(cause, self.line_of(int(tokens[index]))),
        )


def read_text(source: str | IO[Any]) -> TextFile:
    """From a path, an open file, or "-" for standard input; unpacked if need be."""
    path, data = read_bytes(source)
    return text_of(*unzip_one(path, data)) if is_zip(data) else text_of(path, data)


def text_of(path: str, data: bytes) -> TextFile:
    notes: list[str] = []
    if not data.isascii() or b"\0" in data:
        # An accented letter has two spellings, which must name one vertex.
        text = unicodedata.normalize("NFC", _decode(data, path, notes))
        data = text.replace("\N{BYTE ORDER MARK}", "").replace("\N{NO-BREAK SPACE}", " ").encode()
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    # DOS tools mark the end of a file with Ctrl-Z.
    return TextFile(path, data.removesuffix(b"\x1a"), tuple(notes))


def _decode(data: bytes, path: str, notes: list[str]) -> str:
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding is not None:
            raise InputError(f"this is not valid {encoding} text", path) from None
        text = _decode_as_declared(data) or _decode_legacy(data, notes)
    if "\0" in text:
        raise InputError("this is not a text file", path, text.count("\n", 0, text.index("\0")) + 1)
    return text


def _decode_as_declared(data: bytes) -> str | None:
    declared = _DECLARED_ENCODING.match(data)
    try:
        return data.decode(declared[1].decode()).encode().decode() if declared else None
    except (LookupError, ValueError):
        return None


def _decode_legacy(data: bytes, notes: list[str]) -> str:
    """Any one-byte code page gives the same graph; only the spelling of labels can be off."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if len(data) - len(text) > strays:  # a UTF-8 file, edited with another code page
        notes.append("some bytes are not UTF-8, and were read as Windows-1252")
        return _STRAY_BYTE.sub(lambda stray: _WINDOWS_1252[ord(stray[0]) & 0xFF], text)
    notes.append("the file is not UTF-8, and was read as Windows-1252")
    return data.decode("latin-1").translate(_WINDOWS_1252)


_WINDOWS_1252 = [bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)]
