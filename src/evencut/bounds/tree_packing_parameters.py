"""The tuning of the tree packing. No choice of these numbers can make its bound invalid."""

from dataclasses import asdict, dataclass

from evencut import _native


@dataclass(frozen=True)
class TreePackingParameters:
    """The first four are the values at the start. They shrink with the square root of the age.

    A ball's price is the cost of its flow for each unit of bound. Time keeps it near 1.
    """

    # How much adding a ball raises its own price.
    step: float = 0.15
    # A path that is longer by this many mean edge lengths takes half as much flow.
    temperature: float = 0.08
    # The fraction of its cheapest radius that a ball gives up, to save work.
    shortfall: float = 0.05
    # A ball that is cheaper by this much adds e times as much.
    tolerance: float = 0.2
    # A root's offspring go with this power of what its ball adds.
    selection: float = 0.5
    # The roots of a round, for each edge that the relaxation cuts or for each part: whichever
    # gives more.
    roots_per_edge: float = 0.7
    roots_per_part: float = 24.0
    # The probability that a root moves between two rounds.
    wander: float = 0.4
    # The probability, once the packing is old, that a root that moves tries another size of ball.
    mutation: float = 0.2
    # The fraction of a round's roots that are drawn afresh.
    newcomers: float = 0.05
    # A ball counts in the sum with this power of the age at which it was added.
    fading: float = 2.0
    # The first steps are longer by this fraction, as the lengths have far to go.
    haste: float = 1.4

    def native(self) -> _native.TreePackingParameters:
        parameters = _native.TreePackingParameters()
        for name, value in asdict(self).items():
            setattr(parameters, name, value)
        return parameters
