"""How a problem is to be solved, as opposed to what is asked."""

import math
import numbers
import os
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from pathlib import Path
from time import monotonic
from typing import Any

from evencut.errors import InputError, quoted
from evencut.problem import check_integer, checked_switch
from evencut.result import Progress
from evencut.weights import exact_fraction

DEFAULT_TIME_LIMIT = 60
_MAX_THREADS = 1024
_SIZE = re.compile(r"([0-9]{1,20}\.?[0-9]*) *(?:([kmgt])i?b?|b)?", re.IGNORECASE)
_MIN_MEMORY = 2**16
_ASSUMED_MEMORY = 8 * 2**30
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: str = "auto"
    quick: bool = False
    gap: float | Fraction = 0
    time_limit: float | None = None
    memory_limit: float | str | None = None
    threads: int | None = None
    seed: int = 0
    verbose: bool = False
    on_progress: Callable[[Progress], object] | None = None
    checkpoint: str | os.PathLike[str] | None = None
    certificate: str | os.PathLike[str] | None = None
    scheduler: str | None = None  # the address of a Dask scheduler
    client: object = None  # a distributed.Client, which stays the user's
    started: float = field(default_factory=monotonic)

    def __post_init__(self) -> None:
        limit: Any = self.time_limit
        if limit is not None and not (
            isinstance(limit, numbers.Real | float) and self.deadline >= self.started
        ):
            raise InputError(f"the time limit must be 0 or more seconds, not {quoted(limit)}")
        if self.memory_limit is not None:
            _parse_size(self.memory_limit)
        if self.threads is not None:
            check_integer(self.threads, "threads", least=1)
            if self.threads > _MAX_THREADS:
                raise InputError(f"threads must be at most {_MAX_THREADS}, not {self.threads}")
        check_integer(self.seed, "seed", least=0)
        if self.on_progress is not None and not callable(self.on_progress):
            raise InputError(f"on_progress must be a function, not {quoted(self.on_progress)}")
        if self.checkpoint is not None and not is_file_name(self.checkpoint):
            raise InputError(f"checkpoint must be a file's name, not {quoted(self.checkpoint)}")
        address: Any = self.scheduler
        if address is not None and not (isinstance(address, str) and address.strip()):
            raise InputError(
                f"scheduler must be an address such as tcp://HOST:8786, not {quoted(address)}"
            )
        if address is not None and self.client is not None:
            raise InputError("give either a scheduler or a client, not both")
        checked_switch(self.verbose, "verbose")
        if exact_fraction(self.gap, "gap") > 1:
            raise InputError(f"gap is a fraction from 0 to 1, such as 0.05 for 5 %, not {self.gap}")
        if checked_switch(self.quick, "quick") and self.method not in ("auto", "heuristic"):
            raise InputError(f"quick runs no proof, so it cannot use method {self.method}")
        if self.quick and self.uses_cluster:
            raise InputError("quick runs no proof, so it cannot use a cluster")
        if self.certificate is not None:
            self._check_certificate()

    def _check_certificate(self) -> None:
        if not is_file_name(self.certificate):
            raise InputError(f"certificate must be a file's name, not {quoted(self.certificate)}")
        if self.quick:
            raise InputError("quick runs no proof, so it cannot write a certificate")
        if self.method not in ("auto", "branch"):
            raise InputError(f"method {self.method} cannot write a certificate; use auto or branch")
        if self.checkpoint is not None:
            raise InputError(
                "a checkpoint keeps no finished proofs, so it cannot give a certificate"
            )
        if self.uses_cluster:
            raise InputError("a cluster returns no proofs, so it cannot give a certificate")

    @property
    def uses_cluster(self) -> bool:
        return self.scheduler is not None or self.client is not None

    @property
    def deadline(self) -> float:
        return math.inf if self.time_limit is None else self.started + min(self.time_limit, 1e18)

    @property
    def thread_count(self) -> int:
        if self.threads is not None:
            return int(self.threads)
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1

    @property
    def memory_bytes(self) -> int:
        limit = self.memory_limit
        return _machine_memory() // 2 if limit is None else _parse_size(limit)


def is_file_name(path: object) -> bool:
    name = os.fspath(path) if isinstance(path, os.PathLike) else path
    return isinstance(name, str) and name != "" and "\0" not in name


def _parse_size(size: object) -> int:
    count = math.nan
    if isinstance(size, numbers.Real) or size == "inf":
        count = float(str(size)) if not isinstance(size, bool) else math.nan
    elif isinstance(size, str) and (match := _SIZE.fullmatch(size.strip())):
        count = float(match[1]) * 1024 ** " kmgt".index((match[2] or " ").lower())
    # A bare 500 is meant as megabytes or gigabytes, and there is no telling which.
    if not count >= _MIN_MEMORY:
        raise InputError(
            f"the memory limit must be a size of at least 64K, such as 500M or 4G, "
            f"or a number of bytes; not {quoted(size)}"
        )
    return int(min(count, 2**62))


@cache
def _machine_memory() -> int:
    if sys.platform == "win32":
        import ctypes

        kilobytes = ctypes.c_uint64()
        ctypes.windll.kernel32.GetPhysicallyInstalledSystemMemory(ctypes.byref(kilobytes))
        return 1024 * kilobytes.value or _ASSUMED_MEMORY
    try:
        sizes = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    except (AttributeError, ValueError, OSError):
        sizes = [_ASSUMED_MEMORY]
    for path in map(Path, _CONTAINER_LIMITS):
        if os.access(path, os.R_OK) and (text := path.read_text().strip()).isdigit():
            sizes.append(int(text))
    return min(sizes)
