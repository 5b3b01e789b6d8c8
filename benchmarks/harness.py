"""Runs each solver in a fresh process, so that its memory, crashes and libraries are its own."""

import argparse
import importlib
import importlib.metadata
import math
import multiprocessing
import os
import platform
import resource
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks.instances import DEFAULT_GRAPHS

THREADS = 2


@dataclass(frozen=True)
class Answer:
    assignment: list[int] | None
    lower_bound: int = 0
    seconds: float = 0.0
    megabytes: float = 0.0


def common_arguments(description: str | None, time_limit: float) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("names", nargs="*", help="run only these graphs")
    parser.add_argument("--graphs", type=Path, default=DEFAULT_GRAPHS, help="the graphs' folder")
    parser.add_argument("--time-limit", type=float, default=time_limit)
    return parser


def measure(imports: Sequence[str], solver: Callable[..., Answer], *arguments: object) -> Answer:
    """The clock starts after the imports. Memory is the peak of the process plus its helpers."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_timed, imports, solver, arguments).result()


def _timed(
    imports: Sequence[str], solver: Callable[..., Answer], arguments: Sequence[object]
) -> Answer:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # some peers print
    for module in imports:
        importlib.import_module(module)
    started = time.perf_counter()
    answer = solver(*arguments)
    seconds = time.perf_counter() - started
    # Only the largest helper's peak is known, so it is counted once for each thread.
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak += THREADS * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    return replace(answer, seconds=seconds, megabytes=megabytes)


def geometric_mean(values: Iterable[float]) -> float:
    logs = [math.log(value) for value in values]
    return math.exp(sum(logs) / len(logs))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*names: str) -> None:
    print_row(*names)
    print_row("---", *["---:"] * (len(names) - 1))


def seconds_text(seconds: float) -> str:
    return f"{seconds:.3f} s" if seconds < 0.1 else f"{seconds:.2f} s"


def proof_text(answer: Answer, value: int | None) -> str:
    """The time of a proof, or else the bound and the best value."""
    if value == answer.lower_bound:
        return seconds_text(answer.seconds)
    return f"{answer.lower_bound}\N{EN DASH}{'?' if value is None else value}"


def describe_machine(packages: Iterable[str]) -> str:
    processor = platform.processor() or platform.machine()
    if (cpuinfo := Path("/proc/cpuinfo")).exists():
        lines = [line for line in cpuinfo.read_text().splitlines() if line.startswith("model name")]
        processor = lines[0].partition(": ")[2] if lines else processor
    versions = "".join(f", {name} {importlib.metadata.version(name)}" for name in packages)
    return f"{processor}, {os.cpu_count()} cores; Python {platform.python_version()}{versions}"
