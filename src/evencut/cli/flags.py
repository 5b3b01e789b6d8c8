"""Groups of flags that several commands share."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass, is_dataclass
from typing import Any, TypeVar

from evencut.cli import options
from evencut.engine.settings import DEFAULT_TIME_LIMIT

_Returned = TypeVar("_Returned")


@dataclass(frozen=True)
class ReadFlags:
    format: options.Format = None
    edge_weight: options.EdgeWeight = "weight"
    vertex_weight: options.VertexWeight = "weight"
    weight_column: options.WeightColumn = None
    ends: options.Ends = None
    vertices: options.Vertices = None
    mesh_graph: options.MeshGraph = None
    common: options.Common = None

    def keywords(self) -> dict[str, Any]:
        names = {
            key: options.weight_name(getattr(self, key)) for key in ("edge_weight", "vertex_weight")
        }
        return asdict(self) | names


@dataclass(frozen=True)
class ProblemFlags:
    imbalance: options.Imbalance = None
    at_most: options.AtMost = None
    components: options.Components = None

    def keywords(self) -> dict[str, Any]:
        return asdict(self) | {
            "imbalance": options.imbalances(self.imbalance),
            "at_most": options.cut_limit(self.at_most),
        }


@dataclass(frozen=True)
class ObjectiveFlags:
    objective: options.Objective = "cut"
    vertex_size: options.VertexSize = None

    def keywords(self) -> dict[str, Any]:
        is_uniform = self.vertex_size is not None and options.weight_name(self.vertex_size) is None
        return asdict(self) | ({"vertex_size": 1} if is_uniform else {})


@dataclass(frozen=True)
class ConstraintFlags:
    shares: options.Shares = None
    min_weight: options.MinWeight = None
    max_weight: options.MaxWeight = None
    even: options.Even = False
    fixed: options.Fixed = None
    together: options.Together = None
    connected: options.Connected = False

    def keywords(self) -> dict[str, Any]:
        return asdict(self) | {
            "shares": options.share_list(self.shares),
            "min_weight": options.weight_limit(self.min_weight, "--min-weight"),
            "max_weight": options.weight_limit(self.max_weight, "--max-weight"),
        }


@dataclass(frozen=True)
class SolveFlags:
    method: options.Method = "auto"
    quick: options.Quick = False
    gap: options.Gap = 0
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT
    memory_limit: options.MemoryLimit = None
    threads: options.Threads = None
    seed: options.Seed = 0
    verbose: options.Verbose = False
    checkpoint: options.Checkpoint = None
    certificate: options.Certificate = None
    scheduler: options.Scheduler = None


@dataclass(frozen=True)
class StructureFlags:
    deletion_set: options.DeletionSet = None
    expression: options.Expression = None


@dataclass(frozen=True)
class CutFlags:
    """What `bisect` and `partition` take, and `separate` does not."""

    objective: ObjectiveFlags
    constraints: ConstraintFlags
    structure: StructureFlags
    start: options.Start = None

    def keywords(self) -> dict[str, Any]:
        problem = self.objective.keywords() | self.constraints.keywords()
        return problem | asdict(self.structure) | {"start": self.start}


@dataclass(frozen=True)
class OutputFlags:
    output: options.Output = None
    plot: options.Plot = None
    coordinates: options.Coordinates = None
    json: options.Json = False


@dataclass(frozen=True)
class SolverFlags:
    """Everything that `bisect`, `partition` and `separate` take."""

    problem: ProblemFlags
    solve: SolveFlags
    output: OutputFlags
    read: ReadFlags
    decomposition: options.Decomposition = None


def with_flag_groups(command: Callable[..., _Returned]) -> Callable[..., _Returned]:
    """Typer reads flags off a signature, so each group in it is replaced by the group's fields."""

    @functools.wraps(command)
    def expanded(**values: Any) -> _Returned:
        return _call(command, values)

    flat = _flat_parameters(command)
    expanded.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    expanded.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return expanded


def _flat_parameters(function: Callable[..., Any]) -> list[inspect.Parameter]:
    flat = []
    for parameter in inspect.signature(function).parameters.values():
        if _is_group(parameter):
            flat += _flat_parameters(parameter.annotation)
        else:
            flat.append(parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY))
    return flat


def _call(function: Callable[..., _Returned], values: dict[str, Any]) -> _Returned:
    return function(
        **{
            name: _call(parameter.annotation, values) if _is_group(parameter) else values[name]
            for name, parameter in inspect.signature(function).parameters.items()
        }
    )


def _is_group(parameter: inspect.Parameter) -> bool:
    return is_dataclass(parameter.annotation)
