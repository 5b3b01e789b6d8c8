"""Lists the public surface. Each release stores what `python tests/surface.py` prints."""

import dataclasses
import inspect
import json

import typer

import evencut
from evencut import reductions
from evencut.cli import make_app

# Of these two classes, only what their docstrings name is public.
_MOSTLY_PRIVATE = (evencut.Graph, evencut.Problem)


def parameters(function):
    """Those that may be given by position come with theirs."""
    listed = inspect.signature(function).parameters.values()
    positional = [each.name for each in listed if each.kind != each.KEYWORD_ONLY]
    keywords = [each.name for each in listed if each.kind == each.KEYWORD_ONLY]
    return [*(f"{place}:{name}" for place, name in enumerate(positional)), *keywords]


def members(kind):
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    names = {name for name in (*vars(kind), *(field.name for field in fields)) if name[0] != "_"}
    if kind in _MOSTLY_PRIVATE:
        return sorted(n for n in names if f"{n}:" in kind.__doc__ or f"`{n}`" in kind.__doc__)
    return sorted(names)


def flags(command, name="evencut"):
    found = {name: sorted(flag for p in command.params for flag in (*p.opts, *p.secondary_opts))}
    for word, subcommand in getattr(command, "commands", {}).items():
        found |= flags(subcommand, f"{name} {word}")
    return found


def surface():
    found = flags(typer.main.get_command(make_app()))
    for module in (evencut, reductions):
        for name in module.__all__:
            item = getattr(module, name)
            found[f"{module.__name__}.{name}"] = (members if inspect.isclass(item) else parameters)(
                item
            )
    return found


if __name__ == "__main__":
    print(json.dumps({name: " ".join(each) for name, each in surface().items()}, indent=1))
