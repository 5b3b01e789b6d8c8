"""What is asked of a graph."""

import math
import numbers
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, fields
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from evencut.arrays import Indices, Integers, read_only
from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.problem import features, part_limits, several_weights, volume
from evencut.problem.groups import checked_groups, joined_groups
from evencut.problem.part_numbers import FREE, as_pins
from evencut.weights import Number, Weights, exact_fraction

# The part number of a separator's vertices.
SEPARATOR = 2
# Parts beyond the vertices are empty, but a result still lists each.
_MAX_SPARE_PARTS = 2**20
_PART_LIMITS = ("shares", "min_weight", "max_weight")
_PART_CONSTRAINTS = (*_PART_LIMITS, "fixed", "together")
_SWITCHES = ("connected", "even")
_FLOAT_ERROR = Fraction(1, 2**50)


@dataclass(frozen=True, eq=False)
class Problem:
    """Split a graph into parts of limited weight, removing edges or vertices of the least weight.

    Attributes:
        graph: The graph.
        parts: The number of parts, d. A part may be empty.
        separator: If true, vertices are removed and not edges. They form part 2, no edge joins
            parts 0 and 1, and those two differ in weight by at most max(1, ⌊ε·W⌋).
        objective: "cut", or "volume": the sum over the vertices of their size times the number of
            other parts among their neighbours. Edge weights then play no role.
        imbalance: ε. With a total vertex weight of W, a part may weigh ⌊(1+ε)·⌈W/d⌉⌋. Where a
            vertex has several weights, that holds for each: with one ε for all, or one for each.
        at_most: If given, only a cut, volume or separator of at most this much is an answer.
        components: If given, exactly this many connected components must remain after removal.
        shares: If given, the relative sizes of the parts: W/d above becomes a part's share of W.
            This and the two limits may have a row for each part, with a number for each weight.
        min_weight: If given, the least that a part may weigh: one for all, or one for each.
        max_weight: Likewise the most. It takes the place of ⌈W/d⌉; but if there are shares or an
            imbalance above 0, their limit holds too.
        fixed: If given, the part that each vertex must be in, or -1.
        connected: If true, each part that is not empty is in one piece.
        even: If true, each part also weighs at least ⌈(1-ε)·⌊W/d⌋⌉, and is not empty.
        together: If given, a number for each vertex. Those with the same one share a part.
        max_part_weight: The most that a part, or a side of a separator, may weigh. Where the
            limits of the parts differ, it is the largest. Of several weights, it limits the first.
    """

    graph: Graph
    _: KW_ONLY
    parts: int = 2
    separator: bool = False
    objective: str = features.CUT
    imbalance: part_limits.Imbalance = 0
    at_most: float | None = None
    components: int | None = None
    shares: part_limits.Shares | None = None
    min_weight: part_limits.Limit | None = None
    max_weight: part_limits.Limit | None = None
    fixed: Any = None
    connected: bool = False
    even: bool = False
    together: Any = None

    def __post_init__(self) -> None:
        if not isinstance(self.graph, Graph):
            raise InputError("a Problem needs an evencut.Graph; get one from evencut.load_graph")
        check_integer(self.parts, "parts", least=1)
        object.__setattr__(self, "parts", int(self.parts))
        if self.parts > (most := self.graph.vertex_count + _MAX_SPARE_PARTS):
            raise InputError(f"parts must be at most {most:,} for this graph, not {self.parts:,}")
        if self.separator and self.parts != 2:
            raise InputError(f"a separator has two sides, not {self.parts}")
        if self.separator:
            self.graph.require_one_weight("a separator")
        imbalance = several_weights.checked_imbalance(self.imbalance, len(self.graph.all_weights))
        object.__setattr__(self, "imbalance", imbalance)
        for each in imbalance if isinstance(imbalance, tuple) else [imbalance]:
            exact_fraction(each, "imbalance")
        if self.at_most is not None:
            exact_fraction(self.at_most, "at_most")
        if self.components is not None:
            check_integer(self.components, "components", least=0)
            object.__setattr__(self, "components", int(self.components))
        self._check_objective()
        self._check_constraints()

    def _check_objective(self) -> None:
        given: object = self.objective
        if not isinstance(given, str) or given not in (features.CUT, features.VOLUME):
            raise InputError(f"objective must be cut or volume, not {quoted(given)}")
        if self.separator and self.counts_volume:
            raise InputError("the objective volume is for partitions, not for separators")

    @property
    def counts_volume(self) -> bool:
        return self.objective == features.VOLUME

    @property
    def value_name(self) -> str:
        return features.SEPARATOR if self.separator else self.objective

    def _check_constraints(self) -> None:
        for name in _SWITCHES:
            object.__setattr__(self, name, checked_switch(getattr(self, name), name))
        if self.separator and self.constraint_names:
            raise InputError(f"{self.constraint_names[0]} is for partitions, not for separators")
        weights = len(self.graph.all_weights)
        for name in _PART_LIMITS:
            if (given := getattr(self, name)) is None:
                continue
            given = several_weights.checked_table(given, name, self.parts, weights)
            if weights == 1 and name == "shares":
                given = part_limits.checked_shares(given, self.parts)
            elif weights == 1:
                given = part_limits.checked_limit(given, name, self.parts)
            object.__setattr__(self, name, given)
        if self.fixed is not None:
            pins = as_pins(self.fixed, self.graph, self.parts)
            object.__setattr__(self, "fixed", read_only(pins.astype(np.int32)))
        if self.together is not None:
            object.__setattr__(self, "together", checked_groups(self.together, self.graph))
        for each in self.projections:  # which check their own limits
            if each.even and each._keeps_parts_used:
                part_limits.check_even(each.graph.vertex_weights, each._even_minimums)

    @property
    def projections(self) -> tuple["Problem", ...]:
        """The problem for each weight alone. A partition must keep the constraints of them all."""
        return self._projections if self.graph.further_weights else (self,)

    @cached_property
    def _projections(self) -> tuple["Problem", ...]:
        common = {field.name: getattr(self, field.name) for field in fields(Problem)}

        def projection(weight: int, keeps_parts_used: bool) -> Problem:
            own = {name: several_weights.column(common[name], weight) for name in _PART_LIMITS}
            own["graph"] = self.graph.with_weights([self.graph.all_weights[weight]])
            if isinstance(self.imbalance, tuple):
                own["imbalance"] = self.imbalance[weight]
            return _Projection(**common | own, _keeps_parts_used=keeps_parts_used)

        each = [projection(weight, False) for weight in range(len(self.graph.all_weights))]
        if self.even and not np.any([one.minimums for one in each], axis=0).all():
            # A part is not empty if it has some of a weight that every vertex has.
            weights = enumerate(self.graph.all_weights)
            chosen = next((at for at, column in weights if column.units.all()), 0)
            each[chosen] = projection(chosen, True)
        return tuple(each)

    @property
    def _keeps_parts_used(self) -> bool:
        return True

    @property
    def constraint_names(self) -> list[str]:
        """Which of the options from `shares` on were given."""
        given = [name for name in _PART_CONSTRAINTS if getattr(self, name) is not None]
        return given + [name for name in _SWITCHES if getattr(self, name)]

    @cached_property
    def is_plain(self) -> bool:
        """Whether `capacity` says all that there is to say about a single part."""
        return self.features.keys() <= features.PLAIN

    @cached_property
    def features(self) -> Mapping[str, object]:
        """All that the problem uses, each with what defines it. See `problem.features`."""
        used = {
            features.CUT: self.capacities if self.value_name == features.CUT else None,
            features.VOLUME: (
                np.concatenate([self.capacities, self.value_weights.units])
                if self.counts_volume
                else None
            ),
            features.SEPARATOR: self.max_difference if self.separator else None,
            features.UNEQUAL_PARTS: (self.capacities != self.capacity).any() or None,
            features.MINIMUMS: self.minimums if self.minimums.any() else None,
            features.SEVERAL_WEIGHTS: self._further_facts,
            features.FIXED: self.pinned,
            features.CONNECTED: self.connected or None,
            features.TOGETHER_IN_VOLUME if self.counts_volume else features.TOGETHER: self.groups,
            features.COMPONENTS: self.components,
            features.AT_MOST: None if self.at_most is None else self.cutoff - 1,
        }
        return {name: fact for name, fact in used.items() if fact is not None}

    @property
    def _further_facts(self) -> Integers | None:
        arrays = [
            array
            for each in self.projections[1:]
            for array in (each.graph.vertex_weights.units, each.minimums, each.capacities)
        ]
        return np.concatenate(arrays) if arrays else None

    @cached_property
    def groups(self) -> Indices | None:
        """From 0, for what `together` and infinite weights hold in one part; None if nothing is."""
        return None if self.separator else joined_groups(self.graph, self.together)

    @cached_property
    def pinned(self) -> Indices | None:
        """The part of each vertex, or -1; None if no vertex is fixed."""
        pins: Indices | None = self.fixed
        return None if pins is None or (pins == FREE).all() else pins

    @property
    def max_part_weight(self) -> Number:
        return self.graph.vertex_weights.to_number(self.capacity)

    @property
    def part_numbers(self) -> int:
        """How many different numbers an assignment may use."""
        return SEPARATOR + 1 if self.separator else self.parts

    @cached_property
    def even_share(self) -> int:
        """⌈W/d⌉ in units. What rounding took from W is added back, so no true answer is lost."""
        return -(-(self.graph.vertex_weights.total + self.units_lost) // self.parts)

    @cached_property
    def capacity(self) -> int:
        """The most units that any part may weigh."""
        return int(self.capacities.max())

    @cached_property
    def capacities(self) -> Integers:
        """The most units that each part may weigh: W at most, but their sum may overflow."""
        if self.graph.further_weights:
            return self.projections[0].capacities
        if self.max_weight is None:
            return self._balanced_capacities
        if self.shares is None and not self._epsilon:
            return self.stated_capacities
        return read_only(np.minimum(self.stated_capacities, self._balanced_capacities))

    @cached_property
    def stated_capacities(self) -> Integers:
        """What `max_weight` alone allows, if it is given."""
        total, lost = self.graph.vertex_weights.total, self.units_lost
        stated = self._in_units("max_weight")
        return self._for_each_part(
            [total if most is None else min(total, math.floor(most) + lost) for most in stated]
        )

    @cached_property
    def _balanced_capacities(self) -> Integers:
        total, stretch = self.graph.vertex_weights.total, 1 + self._epsilon
        if self.separator:
            return self._for_each_part([(total + self.max_difference) // 2])
        sizes = [self.even_share]
        if self.shares is not None:
            whole = total + self.units_lost
            sizes = [math.ceil(share * whole) for share in part_limits.proportions(self.shares)]
        return self._for_each_part([min(total, math.floor(stretch * size)) for size in sizes])

    @cached_property
    def minimums(self) -> Integers:
        """The least units that each part may weigh: W + 1 at most, but their sum may overflow."""
        if self.graph.further_weights:
            return self.projections[0].minimums
        if not self.even:
            return self._stated_minimums
        floor = int(self._keeps_parts_used)
        even = [0 if least is None else max(least, floor) for least in self._even_minimums]
        return read_only(np.maximum(self._stated_minimums, self._for_each_part(even)))

    @cached_property
    def _even_minimums(self) -> list[int | None]:
        """None for a share of 0, which asks for an empty part."""
        total, lost = self.graph.vertex_weights.total, self.units_lost
        shares = part_limits.proportions(self.shares) if self.shares else [Fraction(1, self.parts)]
        return [
            max(0, math.ceil((1 - self._epsilon) * math.floor(share * total)) - lost)
            if share
            else None
            for share in shares
        ]

    @cached_property
    def _stated_minimums(self) -> Integers:
        if self.min_weight is None:
            return self._for_each_part([0])
        weights = self.graph.vertex_weights
        # Rounding must not let a part be empty, unless it has taken all of some vertex's weight.
        lightest = int(not weights.rounding_loss(weights.units == 0))
        beyond = weights.total + 1
        return self._for_each_part(
            [
                min(beyond, max(lightest, math.ceil(least) - self.units_lost)) if least else 0
                for least in self._in_units("min_weight")
            ]
        )

    def min_weight_text(self, part: int) -> str:
        """As the user gave it, since `minimums` is rounded and clipped."""
        if self.minimums[part] > self._stated_minimums[part] or self.min_weight is None:
            return f"{self.graph.vertex_weights.to_number(int(self.minimums[part])):,}"
        least = self.min_weight[part] if isinstance(self.min_weight, tuple) else self.min_weight
        return f"{least:,}" if isinstance(least, int | float) else str(least)

    def _in_units(self, name: str) -> list[Fraction | None]:
        unit, exact = (
            self.graph.vertex_weights.unit,
            part_limits.exact_limits(getattr(self, name), name),
        )
        return [weight and weight / unit for weight in exact]

    def _for_each_part(self, units: list[int]) -> Integers:
        return read_only(np.full(self.parts, units, dtype=np.int64))

    @cached_property
    def max_difference(self) -> int:
        """The most units by which the sides of a separator may differ."""
        total, lost = self.graph.vertex_weights.total, self.units_lost
        return min(total, max(1, math.floor(self._epsilon * (total + lost))) + lost)

    @cached_property
    def value_weights(self) -> Weights:
        """The weights that a value is counted in."""
        if self.counts_volume:
            return volume.checked_sizes(self.graph, self.parts)
        return self.graph.vertex_weights if self.separator else self.graph.arc_weights

    @cached_property
    def value_step(self) -> int:
        """Every value, in units, is a multiple of this."""
        return self.value_weights.divisor

    @cached_property
    def worst_value(self) -> int:
        """The units of everything that could be removed, or be sent."""
        if self.counts_volume:
            most = volume.most_other_parts(self.graph, self.parts)
            return volume.volume_units(self.value_weights, most)
        return self.value_weights.total // (1 if self.separator else 2)

    @cached_property
    def cutoff(self) -> int:
        """An answer removes fewer units than this."""
        if self.at_most is None:
            return self.worst_value + 1
        return min(self.worst_value, math.floor(self.value_limit / self.value_weights.unit)) + 1

    @property
    def value_limit(self) -> Fraction:
        """`at_most`, exactly. With rounded weights it gains the error of a sum of floats, so that
        a reported value is always within itself."""
        limit = exact_fraction(self.at_most, "at_most")
        return limit if self.value_weights.remainders is None else limit * (1 + _FLOAT_ERROR)

    @property
    def _epsilon(self) -> Fraction:
        return exact_fraction(self.imbalance, "imbalance")

    @cached_property
    def units_lost(self) -> int:
        """What rounding, the user's own included, may have taken from the total vertex weight."""
        weights = self.graph.vertex_weights
        if weights.remainders is None:
            return 0
        lost = Fraction(weights.rounding_loss()) / weights.unit + weights.total * _FLOAT_ERROR
        return math.floor(lost) + 1


@dataclass(frozen=True, eq=False, kw_only=True)
class _Projection(Problem):
    """With `even`, one of several weights is enough to keep the parts from being empty."""

    _keeps_parts_used: bool = False


def checked_switch(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, not {quoted(value)}")
    return bool(value)


def check_integer(value: object, name: str, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {quoted(value)}")
