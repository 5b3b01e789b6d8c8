"""Turns the user's weights into the non-negative 64-bit integers that every method works on."""

import math
import numbers
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from evencut._native import MAX_TOTAL_WEIGHT
from evencut.arrays import Integers, read_only, sum_by_group
from evencut.errors import InputError, quoted

Number: TypeAlias = int | float
Numbers: TypeAlias = Sequence[Any] | NDArray[Any]
# Makes the error for the entry at an index, from what is wrong with it.
Blame: TypeAlias = Callable[[int, str], InputError]

# Scaled decimals sum to less than this, so a float holds every sum of them exactly.
_DECIMAL_BITS = 50
_ROUNDED_BITS = 60  # as fine as the overflow limit allows
_MAX_DECIMAL_PLACES = 22  # the last power of ten that is a float
_SAMPLED_WEIGHTS = 1000  # enough to rule out most scales without a pass over all


@dataclass(frozen=True, eq=False)
class Weights:
    """Weight i is `units[i] * unit`, plus `remainders[i]` where it had to be rounded down.

    An infinite weight is one unit and an infinite remainder.
    """

    units: Integers
    unit: Fraction = Fraction(1)
    remainders: NDArray[np.float64] | None = None

    def __post_init__(self) -> None:
        read_only(self.units)

    @property
    def are_ones(self) -> bool:
        """Whether `units` is a single 1 that stands for all, as `unit_weights` makes it."""
        return self.units.strides == (0,) and bool((self.units[:1] == 1).all())

    @property
    def stored(self) -> Integers:
        """The units as native code takes them: none for all ones."""
        return np.empty(0, dtype=np.int64) if self.are_ones else self.units

    @property
    def total(self) -> int:
        return len(self.units) if self.are_ones else int(self.units.sum())

    @property
    def heaviest(self) -> int:
        """In units, or 0 if there are none."""
        return int(self._each_value.max(initial=0))

    @property
    def lightest_positive(self) -> int:
        """In units, or 0 if there are none."""
        units = self._each_value
        return int(units.min(where=units > 0, initial=self.heaviest))

    @property
    def divisor(self) -> int:
        """The greatest common divisor of the units, or 1 if all are 0."""
        units = self._each_value
        if np.gcd.reduce(units[:_SAMPLED_WEIGHTS]) == 1:
            return 1
        return max(1, int(np.gcd.reduce(units)))

    @property
    def _each_value(self) -> Integers:
        return self.units[:1] if self.are_ones else self.units

    def to_number(self, units: int) -> Number:
        """In the user's terms: an int for integer weights, else a float."""
        return units if self.unit == 1 and self.remainders is None else float(units * self.unit)

    def to_numbers(self) -> list[Number]:
        """The true weight of each entry, in the user's terms."""
        scaled = list(map(self.to_number, self.units.tolist()))
        return scaled if self.remainders is None else (self.remainders + scaled).tolist()

    def rounding_loss(self, chosen: NDArray[Any] | slice = slice(None)) -> float:
        return 0.0 if self.remainders is None else float(self.remainders[chosen].sum())

    def sum(self, chosen: NDArray[Any]) -> Number:
        """The true weight of the chosen entries, in the user's terms."""
        scaled = self.to_number(int(self.units[chosen].sum()))
        return scaled if self.remainders is None else scaled + self.rounding_loss(chosen)

    def take(self, chosen: NDArray[Any]) -> "Weights":
        remainders = None if self.remainders is None else self.remainders[chosen]
        return Weights(self.units[chosen], self.unit, remainders)

    def add_up(self, group: NDArray[Any], count: int) -> "Weights":
        remainders = self.remainders
        if remainders is not None:
            remainders = np.bincount(group, remainders, count).astype(np.float64)
        return Weights(sum_by_group(self.units, group, count), self.unit, remainders)

    def masked(self, kept: NDArray[np.bool_]) -> "Weights":
        """With 0 for the entries that are not kept."""
        remainders = None if self.remainders is None else np.where(kept, self.remainders, 0)
        return Weights(self.units * kept, self.unit, remainders)

    def add_runs(self, starts: NDArray[Any]) -> "Weights":
        """The sum of each run of entries, from one start to the next."""
        remainders = None if self.remainders is None else np.add.reduceat(self.remainders, starts)
        return Weights(np.add.reduceat(self.units, starts), self.unit, remainders)


def unit_weights(count: int) -> Weights:
    """They take no memory."""
    return Weights(np.broadcast_to(np.int64(1), count))


def scale_edge_weights(values: Numbers, blame: Blame) -> Weights:
    """As `scale_weights`, but an edge that must not be cut may weigh infinity."""
    array = _numeric_array(values, blame)
    if array.dtype.kind != "f" or not (infinite := array == np.inf).any():
        return scale_weights(array, blame)
    finite = scale_weights(np.where(infinite, 0, array), blame)
    remainders = np.where(infinite, np.inf, 0 if finite.remainders is None else finite.remainders)
    return Weights(finite.units + infinite, finite.unit, read_only(remainders))


def scale_weights(values: Numbers, blame: Blame) -> Weights:
    """Check the values and scale them: exactly if they fit, else rounded down."""
    array = _numeric_array(values, blame)
    for bad, cause in ((~np.isfinite(array), "is not finite"), (array < 0, "is negative")):
        if bad.any():
            index = int(bad.argmax())
            shown = str(array[index].item()).removesuffix(".0")
            raise blame(index, f"weight {shown} {cause}")
    if (array[:_SAMPLED_WEIGHTS] == 1).all() and (array == 1).all():
        return unit_weights(len(array))
    if array.dtype.kind == "f":
        return _scale_decimals(array, blame)
    if array.sum(dtype=np.float64) > MAX_TOTAL_WEIGHT / 2:
        past_limit = np.cumsum(array.astype(object)) > MAX_TOTAL_WEIGHT
        if past_limit.any():
            raise blame(int(past_limit.argmax()), _OVERFLOW)
    return Weights(array.astype(np.int64))


_OVERFLOW = "the weights add up to 2^62 or more here, which could overflow; scale them down"


def exact_fraction(value: object, name: str) -> Fraction:
    """The number as the user wrote it: 0.03 is 3/100, not the nearest binary fraction."""
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
        try:
            fraction = Fraction(str(value))
        except ValueError:
            pass
        else:
            if fraction >= 0:
                return fraction
    raise InputError(f"{name} must be a finite number of at least 0, not {quoted(value)}")


def _numeric_array(values: Numbers, blame: Blame) -> NDArray[Any]:
    if isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind in "biuf":
        if values.dtype.kind == "f" and values.itemsize < 8:
            # Through text, so that a float32 0.1 is a tenth.
            distinct, inverse = np.unique(values, return_inverse=True)
            return distinct.astype(str).astype(np.float64)[inverse]
        return values.astype(np.float64) if values.dtype.kind == "f" else values
    kinds = set(map(type, values))
    for kind in kinds:
        if not issubclass(kind, numbers.Real | Decimal | np.bool_):
            index, value = next((i, v) for i, v in enumerate(values) if not _is_number(v))
            raise blame(index, f"weight {quoted(value)} is not a number")
    integral = all(issubclass(kind, numbers.Integral | np.bool_) for kind in kinds)
    if not integral and any(issubclass(kind, numbers.Integral) for kind in kinds):
        # Beside floats, a large integer would be rounded, and perhaps upwards.
        for index, value in enumerate(values):
            if isinstance(value, numbers.Integral) and 2**53 < int(value) < 2**64:
                if all(each % 1 == 0 for each in values):
                    return _numeric_array(list(map(int, values)), blame)
                if int(float(value)) != value:
                    raise blame(index, f"weight {value} has too many digits to mix with decimals")
    try:
        return np.array(values, dtype=np.int64 if integral else np.float64)
    except OverflowError:
        index = max(range(len(values)), key=lambda i: abs(values[i]))
        raise blame(index, "the weight is negative" if values[index] < 0 else _OVERFLOW) from None


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real | Decimal | np.bool_)


def _scale_decimals(array: NDArray[np.float64], blame: Blame) -> Weights:
    with np.errstate(over="ignore"):
        total = float(array.sum())
    if math.isinf(total):
        raise blame(int(array.argmax()), "the weights add up to more than a float can hold")
    if total < MAX_TOTAL_WEIGHT / 2 and (array == np.rint(array)).all():
        return Weights(array.astype(np.int64))
    for places in range(1, _MAX_DECIMAL_PLACES + 1):
        factor = float(10**places)
        if total * factor >= 2**_DECIMAL_BITS:
            break
        sample = array[:_SAMPLED_WEIGHTS]
        if (np.rint(sample * factor) / factor != sample).any():
            continue
        units = np.rint(array * factor)
        if (units / factor == array).all():
            return Weights(units.astype(np.int64), Fraction(1, 10**places))
    # A power of two scales a float without error, so the floor is a true floor.
    exponent = math.frexp(total)[1] - _ROUNDED_BITS
    units = np.floor(np.ldexp(array, -exponent))
    remainders = read_only(array - np.ldexp(units, exponent))
    return Weights(units.astype(np.int64), Fraction(2) ** exponent, remainders)
