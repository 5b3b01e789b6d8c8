"""The options of each of METIS's commands, and its help."""

from collections.abc import Mapping

from evencut.cli.metis.arguments import Option

_NO_EFFECT = ""

_COMMON = {
    "seed": Option("the same seed gives the same answer", "N"),
    "nooutput": Option("write no file"),
    "json": Option("print one JSON object in place of the report"),
    "help": Option("print this"),
    "ctype": Option(_NO_EFFECT, "rm|shem"),
    "niter": Option(_NO_EFFECT, "N", least=0),
    "no2hop": Option(_NO_EFFECT),
    "dbglvl": Option(_NO_EFFECT, "N"),
    "ondisk": Option(_NO_EFFECT),
}
_PARTITIONING = {
    "ufactor": Option("a part may weigh 1 + N/1000 times its share; by default 30", "N", least=0),
    "ptype": Option("rb makes the default -ufactor 1, or 10 with several weights", "rb|kway"),
    "tpwgts": Option("the shares of the parts, in lines such as 0-3 = 0.1", "FILE"),
    "objtype": Option("minimise the cut, which is the default, or the volume", "cut|vol"),
    "contig": Option("keep each part in one piece"),
    "minconn": Option("lower the most neighbours that a part has"),
    "ncuts": Option("keep the best of so many partitions; by default 1", "N", least=1),
    "iptype": Option(_NO_EFFECT, "grow|random"),
}

GPMETIS = {
    "ubvec": Option("for each weight, how many times its share a part may weigh", '"R R ..."'),
    **_PARTITIONING,
    **_COMMON,
    "niparts": Option(_NO_EFFECT, "N"),
    "dropedges": Option(_NO_EFFECT),
}
MPMETIS = {
    "gtype": Option("partition the elements, which is the default, or the nodes", "dual|nodal"),
    "ncommon": Option("elements with so many common nodes are joined; by default 1", "N", least=0),
    **_PARTITIONING,
    **{name: option for name, option in _COMMON.items() if name not in ("no2hop", "ondisk")},
}
NDMETIS = {
    **_COMMON,
    "iptype": Option(_NO_EFFECT, "edge|node"),
    "rtype": Option(_NO_EFFECT, "1sided|2sided"),
    "ufactor": Option(_NO_EFFECT, "N", least=0),
    "pfactor": Option(_NO_EFFECT, "N", least=0),
    "nseps": Option(_NO_EFFECT, "N", least=1),
    "nocompress": Option(_NO_EFFECT),
    "ccorder": Option(_NO_EFFECT),
}


def help_text(usage: str, purpose: str, options: Mapping[str, Option]) -> str:
    import textwrap

    spelled = {name: f"-{name}={each.value or ''}".rstrip("=") for name, each in options.items()}
    rows = [f"  {spelled[name]:<20}{each.help}" for name, each in options.items() if each.help]
    idle = " ".join(spelled[name] for name, each in options.items() if not each.help)
    wrapped = textwrap.fill(idle, 80, initial_indent="  ", subsequent_indent="  ")
    heading = "These only tune METIS's internals. They are accepted, and have no effect:"
    return "\n".join([f"Usage: {usage}", "", purpose, "", *rows, "", heading, wrapped])
