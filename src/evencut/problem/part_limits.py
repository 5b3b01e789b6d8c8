"""Checks the options that limit the weights of the parts, and makes exact numbers of them."""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from evencut.errors import InputError, counted, quoted
from evencut.weights import Weights, exact_fraction

# One for all weights of a vertex, or one for each.
Imbalance: TypeAlias = float | Fraction | Sequence[float | Fraction]
# A row for each part, with a number for each weight of a vertex.
_Rows: TypeAlias = Sequence[Sequence[float | Fraction]]
Shares: TypeAlias = Sequence[float | Fraction] | _Rows
# One weight for all parts, or one for each.
Limit: TypeAlias = float | Fraction | Sequence[float | Fraction] | _Rows

# For each kind of float: the largest denominator that a share is taken to have, and its noise.
_DOUBLE, _SINGLE = (10**6, Fraction(1, 2**48)), (500, Fraction(1, 2**22))


def is_per_part(given: Any) -> bool:
    is_scalar = isinstance(given, str | bytes) or getattr(given, "ndim", 1) == 0
    return isinstance(given, Iterable) and not is_scalar


def checked_shares(given: Any, parts: int) -> tuple[Any, ...]:
    shares = _one_for_each_part(given, "shares", parts)
    if not sum(exact_fraction(share, "a share") for share in shares):
        raise InputError("at least one share must be above 0")
    return shares


def checked_limit(given: Any, name: str, parts: int) -> Any:
    limit = _one_for_each_part(given, name, parts) if is_per_part(given) else given
    exact_limits(limit, name)
    return limit


def exact_limits(limit: Any, name: str) -> list[Fraction | None]:
    """A single one stands for all parts. None is a maximum of infinity."""

    def exact(weight: Any) -> Fraction | None:
        is_infinite = isinstance(weight, float | np.floating) and weight == math.inf
        unlimited = name == "max_weight" and is_infinite
        return None if unlimited else exact_fraction(weight, name)

    return list(map(exact, limit if isinstance(limit, tuple) else [limit]))


def check_even(weights: Weights, minimums: Sequence[int | None]) -> None:
    """A part is kept from being empty by a minimum of one unit, which must then mean the same."""
    if 0 in minimums and not weights.units.all():
        raise InputError(
            "even cannot keep a part from being empty here, since its minimum weight is 0 and "
            "some vertices weigh 0; give them a weight, lower the imbalance, or use min_weight"
        )


def proportions(shares: Sequence[Any]) -> list[Fraction]:
    exact = list(map(_intended, shares))
    total = sum(exact)
    return [share / total for share in exact]


def _intended(share: float | Fraction) -> Fraction:
    """The float 1/3 means a third. Its last digit would otherwise round a part's size up."""
    written = exact_fraction(share, "a share")
    if not isinstance(share, float | np.float32):
        return written
    most_denominator, noise = _DOUBLE if isinstance(share, float) else _SINGLE
    simple = written.limit_denominator(most_denominator)
    return simple if abs(simple - written) <= noise * written else written


def _one_for_each_part(given: Any, name: str, parts: int) -> tuple[Any, ...]:
    if not is_per_part(given) or isinstance(given, Mapping | Set):
        raise InputError(f"{name} must list a number for each part, in order, not {quoted(given)}")
    numbers = tuple(given)
    if len(numbers) != parts:
        raise InputError(
            f"{name} has {counted(len(numbers), 'number')}, "
            f"but needs one for each of {counted(parts, 'part')}"
        )
    return numbers
