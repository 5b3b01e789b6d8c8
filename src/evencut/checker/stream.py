"""Reads a certificate as a stream of integer arrays."""

import hashlib
import zlib
from collections.abc import Iterator
from enum import IntEnum
from typing import BinaryIO

import numpy as np

from .exact import LARGE, Integers, Unreadable, require

MAGIC, VERSION = b"evencut certificate ", b"1\n"
MAX_BLOCK_BYTES = 2**22  # packed or not
MAX_ARRAY = 2**28


class Step(IntEnum):
    """The first number of a step."""

    END = 0
    SET = 1
    BRANCH = 2
    KEEP = 3
    FORCE = 4
    WEIGHTS = 5
    RECOUNT = 6
    UNITS = 7
    FLOW = 8
    TREES = 9
    PART_FLOWS = 10
    REACH = 11
    MATRIX = 12


class Stream:
    def __init__(self, file: BinaryIO) -> None:
        for _ in _blocks(file):  # damage should show at once, and not after a long check
            pass
        file.seek(0)
        self._blocks, self._data, self._at = _blocks(file), b"", 0

    def array(self, most: int, low: int = 1 - LARGE, end: int = LARGE) -> Integers:
        """At most that many numbers, each from `low` to below `end`."""
        head = self._read(5)
        count, width = int.from_bytes(head[:4], "little"), head[4]
        if count > min(most, MAX_ARRAY) or not 1 <= width <= 8:
            raise Unreadable("it holds an array that is too large for this graph")
        planes = np.frombuffer(self._read(count * width), np.uint8).reshape(width, count)
        digits = np.zeros((count, 8), np.uint8)
        digits[:, :width] = planes.T
        folded = digits.view("<u8").ravel()
        numbers: Integers = (folded >> np.uint64(1)).view(np.int64) ^ -(folded.view(np.int64) & 1)
        in_range = not count or low <= int(numbers.min()) <= int(numbers.max()) < end
        require(in_range, "a number is out of range")
        return numbers

    def exactly(self, count: int, low: int = 1 - LARGE, end: int = LARGE) -> Integers:
        numbers = self.array(count, low, end)
        require(len(numbers) == count, "an array is too short")
        return numbers

    def numbers(self, count: int, low: int = 0, end: int = LARGE) -> list[int]:
        return list(self.exactly(count, low, end).tolist())

    def step(self) -> Step:
        return Step(self.numbers(1, 0, len(Step))[0])

    def require_end(self) -> None:
        require(self._at == len(self._data), "there is more after the end of the proof")
        require(next(self._blocks, None) is None, "there is more after the end of the proof")

    def _read(self, size: int) -> bytes:
        if (missing := self._at + size - len(self._data)) > 0:
            pieces = [self._data[self._at :]]
            while missing > 0:
                block = next(self._blocks, None)
                require(block is not None, "the proof ends before it is complete")
                pieces.append(_inflated(block or b""))
                missing -= len(pieces[-1])
            self._data, self._at = b"".join(pieces), 0
        self._at += size
        return self._data[self._at - size : self._at]


def _blocks(file: BinaryIO) -> Iterator[bytes]:
    digest = hashlib.sha256()

    def read(size: int) -> bytes:
        if len(data := file.read(size)) < size:
            raise Unreadable("it is truncated")
        digest.update(data)
        return data

    if file.read(len(MAGIC)) != MAGIC:
        raise Unreadable("it is not an evencut certificate")
    digest.update(MAGIC)
    if read(len(VERSION)) != VERSION:
        raise Unreadable("it is in another version of the format; this checker reads version 1")
    while size := int.from_bytes(read(4), "little"):
        if size > MAX_BLOCK_BYTES:
            raise Unreadable("it is damaged: a block is too large")
        yield read(size)
    if digest.digest() != read(32) or file.read(1):
        raise Unreadable("it is damaged: its checksum is wrong")


def _inflated(block: bytes) -> bytes:
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(block, MAX_BLOCK_BYTES)
    except zlib.error:
        raise Unreadable("it is damaged: a block cannot be unpacked") from None
    if not data or not inflater.eof or inflater.unused_data:
        raise Unreadable("it is damaged: a block is empty, unfinished or too large")
    return data
