"""Commands that start as quickly with any version of typer.

From 0.29 on, typer imports pydantic to convert a value, which makes a start half as long again.
So defaults and plain values are converted here. The rest, and every error, is left to typer.
"""

import re
from collections.abc import Callable
from typing import Any

from typer.core import TyperCommand, TyperGroup

# Spellings that every version of typer reads as Python does.
_PLAIN = {str: "(?s).*", int: "-?[0-9]{1,18}", float: r"-?[0-9]+(\.[0-9]+)?|inf"}


class QuickCommand(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        return _with_shortcuts(super().get_params(ctx))


class QuickGroup(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _with_shortcuts(super().get_params(ctx))


def _with_shortcuts(parameters: list[Any]) -> list[Any]:
    for parameter in parameters:
        # Older versions have no such descriptor, and need no shortcut.
        kind = getattr(getattr(parameter, "type_descriptor", None), "annotation", None)
        is_untouched = hasattr(parameter, "process_value") and "process_value" not in vars(
            parameter
        )
        if kind in (*_PLAIN, bool) and is_untouched:
            parameter.process_value = _shortcut(parameter, kind)
    return parameters


def _shortcut(parameter: Any, kind: type) -> Callable[[Any, Any], Any]:
    process = parameter.process_value

    def process_value(context: Any, value: Any) -> Any:
        is_spelled = kind in _PLAIN and isinstance(value, str) and re.fullmatch(_PLAIN[kind], value)
        if is_spelled or type(value) is kind or (type(value), kind) == (int, float):
            value = kind(value)
        elif value is not None or parameter.required:
            return process(context, value)
        return parameter.callback(context, parameter, value) if parameter.callback else value

    return process_value
