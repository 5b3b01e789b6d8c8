"""Reads arguments as METIS's commands do: one dash or two, any unambiguous prefix, in any order."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from evencut.errors import InputError, quoted

_MAX_NUMBER = 2**63


@dataclass(frozen=True)
class Option:
    """A switch, unless it has a `value`: N for a whole number, words joined by |, or any text."""

    help: str
    value: str | None = None
    least: int | None = None


def parse(
    words: Sequence[str], options: Mapping[str, Option], notes: list[str]
) -> tuple[dict[str, Any], list[str]]:
    """The options that are given, with their values, and the other words. Adds to the notes."""
    given: dict[str, Any] = {}
    operands: list[str] = []
    remaining = iter(words)
    for word in remaining:
        if word == "--":
            operands += remaining
        elif not re.match(r"-[^0-9]", word):
            operands.append(word)
        else:
            prefix, equals, text = word[1:].removeprefix("-").partition("=")
            name = _full_name(prefix, options)
            if options[name].value is None:
                if equals:
                    raise InputError(f"-{name} takes no value")
                given[name] = True
            elif (value := text if equals else next(remaining, None)) is None:
                raise InputError(f"-{name} needs a value: -{name}={options[name].value}")
            else:
                given[name] = _checked(name, options[name], value, notes)
    return {name: value for name, value in given.items() if value is not None}, operands


def whole_number(text: str, name: str, least: int | None, notes: list[str]) -> int:
    """As in C, what follows a decimal point is dropped."""
    match = re.fullmatch(r"\s*([-+]?[0-9]{1,30})(\.[0-9]*)?\s*", text)
    if not match or abs(int(match[1])) >= _MAX_NUMBER:
        raise InputError(f"{name} must be a whole number, not {quoted(text)}")
    if least is not None and int(match[1]) < least:
        raise InputError(f"{name} must be at least {least}, not {text}")
    if (match[2] or "").strip(".0"):
        notes.append(f"{name} is a whole number, so {text} counts as {match[1]}, as in METIS")
    return int(match[1])


def _full_name(prefix: str, options: Mapping[str, Option]) -> str:
    names = [prefix] if prefix in options else [x for x in options if x.startswith(prefix)]
    if not names or not prefix:
        raise InputError(f"there is no option {quoted('-' + prefix)}; -help lists them")
    if len(names) > 1:
        raise InputError(f"-{prefix} is ambiguous: it may be -{' or -'.join(names)}")
    return names[0]


def _checked(name: str, option: Option, text: str, notes: list[str]) -> object:
    """None for -1, which asks for the default."""
    assert option.value is not None
    if option.value == "N":
        return None if text.strip() == "-1" else whole_number(text, f"-{name}", option.least, notes)
    if "|" not in option.value:
        return text
    if text.lower() not in (choices := option.value.split("|")):
        raise InputError(f"-{name} must be {' or '.join(choices)}, not {quoted(text)}")
    return text.lower()
