"""pymetis's `Options`, and the request that they make."""

import math
import numbers
from typing import Any

import numpy as np

from evencut.compat.request import Request
from evencut.errors import InputError, counted, quoted
from evencut.problem import check_integer
from evencut.problem.part_limits import proportions
from evencut.pymetis.constants import ObjType, OptionKey

DEFAULT = -1
_NAMES = frozenset(key.name.lower() for key in OptionKey)


class Options:
    """METIS's options, as keywords or attributes. Each is an integer, and -1 asks for the default.

    Attributes:
        ufactor: A part may weigh 1 + ufactor/1000 times its share.
        objtype: `ObjType.CUT` or `ObjType.VOL`.
        contig: 1 keeps each part in one piece.
        minconn: 1 lowers the most neighbours that a part has.
        ncuts: The best of so many partitions is kept.
        seed: The same seed gives the same answer.
        ptype: For `part_mesh`, `PType.RB` makes the default ufactor 1 and not 30.
        numbering: Must be 0, if it is set.

    The other names of `OptionKey` only tune METIS's internals, and have no effect.
    """

    def __init__(self, **kwargs: int) -> None:
        for name, value in kwargs.items():
            setattr(self, name, value)

    def __getattr__(self, name: str) -> int:
        if name not in _NAMES:
            raise AttributeError(f"METIS has no option {name!r}")
        return DEFAULT

    def __setattr__(self, name: str, value: int) -> None:
        if name not in _NAMES:
            raise AttributeError(f"METIS has no option {name!r}")
        if not isinstance(value, numbers.Integral | np.bool_):
            raise TypeError(f"the option {name} must be an integer, not {quoted(value)}")
        vars(self)[name] = int(value)

    def set_defaults(self) -> None:
        """Set every option back to -1."""
        vars(self).clear()

    def __repr__(self) -> str:
        return f"Options({', '.join(f'{name}={value}' for name, value in vars(self).items())})"


def checked_options(options: Options | None) -> Options:
    """A copy, which may also be of the real pymetis's `Options`."""
    if options is None:
        return Options()
    if not all(hasattr(options, name) for name in _NAMES):
        raise TypeError(f"options must be an Options, not {quoted(options)}")
    if options.numbering not in (DEFAULT, 0):
        raise InputError("vertices are numbered from 0, so the option numbering must be 0 or unset")
    return Options(**{name: getattr(options, name) for name in _NAMES})


def request_of(
    parts: int, options: Options, tpwgts: Any, weights: int, *, recursive: bool
) -> Request:
    check_integer(parts, "the number of parts", least=1)
    for name, least in (("ufactor", 0), ("ncuts", 1)):
        if (value := getattr(options, name)) != DEFAULT:
            check_integer(value, f"the option {name}", least)
    for name in ("objtype", "contig", "minconn", "ptype"):
        if (value := getattr(options, name)) not in (DEFAULT, 0, 1):
            raise InputError(f"the option {name} must be 0 or 1 for a partition, not {value}")
    shares = None
    if tpwgts is not None and len(tpwgts):
        if len(tpwgts) != parts:
            raise RuntimeError(
                f"tpwgts has {counted(len(tpwgts), 'number')}, but needs one for each of "
                f"{counted(parts, 'part')}"
            )
        for part, share in enumerate(tpwgts):
            if not (isinstance(share, numbers.Real) and 0 < float(share) < math.inf):
                raise InputError(f"tpwgts[{part}] must be above 0, not {quoted(share)}")
        shares = [proportions(list(tpwgts))] * weights
    return Request(
        parts=int(parts),
        shares=shares,
        ufactor=None if options.ufactor == DEFAULT else options.ufactor,
        recursive=recursive,
        volume=options.objtype == ObjType.VOL,
        contig=options.contig == 1,
        minconn=options.minconn == 1,
        ncuts=max(1, options.ncuts),
        seed=options.seed,
    )
