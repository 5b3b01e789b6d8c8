"""Reads -tpwgts and -ubvec."""

import math
import re
from fractions import Fraction

from evencut.errors import InputError, counted, quoted
from evencut.io.text.file import TextFile, parse_number

_RANGE = r"\s*([0-9]{1,18})\s*(?:-\s*([0-9]{1,18})\s*)?"
_LINE = re.compile(rf"{_RANGE}(?::{_RANGE})?=\s*(.*)")
_DECIMAL_COMMA = re.compile(r"[0-9]*,[0-9]+")


def read_shares(file: TextFile, parts: int, weights: int) -> list[list[Fraction]]:
    """For each weight, the fraction of each part. Parts that are not named share what is left."""
    table: list[list[Fraction | None]] = [[None] * parts for _ in range(weights)]
    for number, line in enumerate(file.data.decode().split("\n"), start=1):
        # A comment may follow, but a percent sign right after a number is not one.
        if not (text := re.split(r"#|(?<![0-9.])%", line)[0].strip()):
            continue
        try:
            if not (match := _LINE.fullmatch(text)):
                form = "PART[-PART][:CONSTRAINT[-CONSTRAINT]] = FRACTION"
                raise InputError(f"a line must be {form}, not {quoted(line.strip())}")
            named = _span(match[1], match[2], parts, "part")
            columns = _span(match[3], match[4], weights, "constraint")
            share = _share(match[5])
        except InputError as error:
            raise file.error(error.cause, number) from None
        for row in table[columns]:
            row[named] = [share] * (named.stop - named.start)
    return [_completed(row, file) for row in table]


def read_ratios(text: str, weights: int) -> tuple[list[Fraction], list[str]]:
    """One for each weight, and a note if there are more."""
    words = text.replace(",", " ").split()
    ratios = [_number(word) for word in words]
    for word, ratio in zip(words, ratios, strict=True):
        if ratio is None or ratio < 1:
            raise InputError(
                f"-ubvec takes ratios of at least 1, such as 1.05 for 5 %, not {quoted(word)}"
            )
    mismatch = (
        f"-ubvec has {counted(len(ratios), 'number')}, "
        f"but each vertex has {counted(weights, 'weight')}"
    )
    if len(ratios) < weights:
        raise InputError(f"{mismatch}; put quotes around the list")
    notes = [f"{mismatch}, so the rest is not used"] * (len(ratios) > weights)
    return [ratio for ratio in ratios[:weights] if ratio], notes


def _span(first: str | None, last: str | None, count: int, what: str) -> slice:
    if first is None:
        return slice(0, count)
    start, end = int(first), int(last or first)
    if start > end:
        raise InputError(f"the range {start}-{end} runs backwards")
    if end >= count:
        raise InputError(f"there is no {what} {end}: they are numbered from 0 to {count - 1}")
    return slice(start, end + 1)


def _share(text: str) -> Fraction:
    share = _number(text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text)
    if share is None or share <= 0:
        raise InputError(f"a part's fraction must be above 0, such as 0.25, not {quoted(text)}")
    return share


def _number(text: str) -> Fraction | None:
    number = parse_number(text)
    return None if number is None or not math.isfinite(number) else Fraction(str(number))


def _completed(row: list[Fraction | None], file: TextFile) -> list[Fraction]:
    named = [share for share in row if share is not None]
    total, others = sum(named, Fraction(0)), len(row) - len(named)
    if not others:
        return [share / total for share in named]
    if total >= 1:
        raise file.error(
            f"the fractions add up to {float(total):g}, which leaves nothing for part "
            f"{row.index(None)}"
        )
    rest = (1 - total) / others
    return [rest if share is None else share for share in row]
