"""Numbers as spreadsheets spell them: with a decimal point or comma, and perhaps in groups."""

import re
from collections.abc import Sequence

from evencut.io.text.file import parse_number
from evencut.weights import Blame, Number

_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,' \u202f\u2019])[0-9]{3}(\1[0-9]{3})*([.,][0-9]+)?")
_SAMPLED_TEXTS = 1000


def is_number(text: str) -> bool:
    return parse_number(_plain(text)) is not None or bool(_GROUPED.fullmatch(text))


def read_numbers(texts: Sequence[str], delimiter: str | None, blame: Blame) -> list[Number | str]:
    """The texts of one column, which settle its decimal mark. What is no number stays text."""
    if len(texts) > _SAMPLED_TEXTS:
        for shown in set(map(_decimal_mark, texts[:_SAMPLED_TEXTS])) - {None}:
            joined = "\n".join(texts) + "\n"
            simple = rf"(?i)(?:(?:-?[0-9]{{1,15}}+(?:[{shown}][0-9]++)?(?:e[+-]?[0-9]++)?|inf)\n)*+"
            if re.fullmatch(simple, joined) and joined.count("\n") == len(texts):
                return list(map(float, joined.replace(",", ".").split()))
    marks = set(map(_decimal_mark, texts)) - {None}
    if not marks and delimiter == ";":
        marks = {","} if any("," in text for text in texts) else set()
    elif not marks:
        marks = {"."} if not any("," in text for text in texts) else set()
    numbers: list[Number | str] = []
    for index, text in enumerate(texts):
        mark = _decimal_mark(text) or (next(iter(marks)) if len(marks) == 1 else None)
        if mark is None and re.fullmatch(r"[+-]?[0-9]+[.,][0-9]{3}", text):
            whole, decimal = re.sub("[.,]", "", text), text.replace(",", ".")
            raise blame(
                index,
                f"{text} could have a decimal {'comma' if ',' in text else 'point'} "
                f"or a thousands separator; write {decimal}0 or {whole}",
            )
        grouped = _GROUPED.fullmatch(text)
        digits = text.replace(grouped[1], "") if grouped and grouped[1] != mark else text
        number = parse_number(_plain(digits))
        numbers.append(text if number is None else number)
    return numbers


def _plain(text: str) -> str:
    return text.replace(",", ".").replace("\N{MINUS SIGN}", "-").replace("\N{INFINITY}", "inf")


def _decimal_mark(text: str) -> str | None:
    """The mark that this number shows to be the decimal one. 1,234 shows nothing."""
    if "," not in text and "." not in text:
        return None
    if grouped := _GROUPED.fullmatch(text):
        if grouped[3]:
            return grouped[3][0]
        return {",": ".", ".": ","}.get(grouped[1]) if grouped[2] else None
    if parse_number(_plain(text)) is None:
        return None
    return "," if "," in text else "."
