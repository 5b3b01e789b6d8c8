"""METIS's codes, with the names and values that they have in pymetis."""

from enum import IntEnum, IntFlag


class OPType(IntEnum):
    """METIS's operations."""

    PMETIS = 0
    KMETIS = 1
    OMETIS = 2


class PType(IntEnum):
    """Recursive bisection or k-way partitioning. Here it only chooses the default balance."""

    RB = 0
    KWAY = 1


class GType(IntEnum):
    """Whether the elements or the nodes of a mesh are partitioned."""

    DUAL = 0
    NODAL = 1


class ObjType(IntEnum):
    """What is minimised: the cut, the communication volume, or an ordering's separators."""

    CUT = 0
    VOL = 1
    NODE = 2


class CType(IntEnum):
    """METIS's ways to coarsen, which have no effect here."""

    RM = 0
    SHEM = 1


class IPType(IntEnum):
    """METIS's ways to find a first partition, which have no effect here."""

    GROW = 0
    RANDOM = 1
    EDGE = 2
    NODE = 3
    METISRB = 4


class RType(IntEnum):
    """METIS's ways to refine, which have no effect here."""

    FM = 0
    GREEDY = 1
    SEP2SIDED = 2
    SEP1SIDED = 3


class DebugLevel(IntFlag):
    """What METIS would print. Nothing is printed here."""

    INFO = 1
    TIME = 2
    COARSEN = 4
    REFINE = 8
    IPART = 16
    MOVEINFO = 32
    SEPINFO = 64
    CONNINFO = 128
    CONTIGINFO = 256
    MEMORY = 2048


class OptionKey(IntEnum):
    """The place of each option in METIS's array. In lower case it is an attribute of `Options`."""

    PTYPE = 0
    OBJTYPE = 1
    CTYPE = 2
    IPTYPE = 3
    RTYPE = 4
    DBGLVL = 5
    NITER = 6
    NCUTS = 7
    SEED = 8
    NO2HOP = 9
    MINCONN = 10
    CONTIG = 11
    COMPRESS = 12
    CCORDER = 13
    PFACTOR = 14
    NSEPS = 15
    UFACTOR = 16
    NUMBERING = 17
    HELP = 18
    TPWGTS = 19
    NCOMMON = 20
    NOOUTPUT = 21
    BALANCE = 22
    GTYPE = 23
    UBVEC = 24
