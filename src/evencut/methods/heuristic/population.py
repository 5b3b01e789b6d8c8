"""The partitions that the threads improve together."""

import random
import threading
from dataclasses import dataclass, field

import numpy as np

from evencut.arrays import Indices
from evencut.methods.heuristic import parameters
from evencut.methods.heuristic.task import Split, Task


@dataclass(eq=False)
class Member:
    split: Split
    idle: float = 0  # how many times over it has been worked on since it last gained
    touching: dict[int, dict[int, int]] = field(default_factory=dict)
    changed_parts: float = np.inf  # since `touching` was found


class Population:
    def __init__(self, task: Task) -> None:
        self.task = task
        self._members: list[Member] = []
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._members)

    @property
    def best(self) -> Split | None:
        with self._lock:
            return min((m.split for m in self._members), key=lambda s: s.rank, default=None)

    def add(self, split: Split, room: int) -> None:
        """Where there is no room, the worst member leaves, if it is worse or has had its chance."""
        with self._lock:
            if any(member.split.rank == split.rank for member in self._members):
                return
            self._members.sort(key=lambda member: member.split.rank)
            if len(self._members) >= max(room, 2):
                if self._members[-1].split.rank < split.rank and self._members[-1].idle < 1:
                    return
                self._members.pop()
            self._members.append(Member(split))

    def choose(self, rng: random.Random, besides: Member | None = None) -> Member:
        """Good members are likelier, and so are those that still gain."""
        with self._lock:
            ranked = sorted(self._members, key=lambda member: member.split.rank)
        ranked = [member for member in ranked if member is not besides] or ranked
        odds = [
            place**-parameters.FAVOUR / (parameters.RIPE + member.idle)
            for place, member in enumerate(ranked, 1)
        ]
        return rng.choices(ranked, odds)[0]

    def sample(self, rng: random.Random) -> list[Indices]:
        """The parts of at least two members."""
        with self._lock:
            members = rng.sample(self._members, rng.randint(2, len(self._members)))
        return [member.split.parts for member in members]

    def neighbourhood(self, member: Member, size: int, rng: random.Random) -> list[int]:
        """Up to `size` parts that lie together. A part that breaks its limits is a likely start."""
        task, split = self.task, member.split
        if member.changed_parts >= task.part_count:
            member.touching, member.changed_parts = task.touching(split.parts), 0
        touching, first = member.touching, rng.randrange(task.part_count)
        if split.excess and rng.random() < parameters.BROKEN_PART_ODDS:
            loads = task.loads(split.parts)
            first = rng.choice(
                np.flatnonzero((loads > task.capacities) | (loads < task.minimums)).tolist()
            )
        chosen = [first]
        # A part is listed once for each chosen one that it touches, which keeps the region round.
        nearby = list(touching.get(first, {}))
        while len(chosen) < size:
            far = not nearby or rng.random() < parameters.FAR_PART_ODDS
            part = rng.randrange(task.part_count) if far else rng.choice(nearby)
            if part not in chosen:
                chosen.append(part)
                nearby = [
                    other for other in [*nearby, *touching.get(part, {})] if other not in chosen
                ]
        return chosen

    def replace(self, member: Member, split: Split) -> None:
        """Unless that is worse."""
        with self._lock:
            self._update(member, split, self.task.part_count)

    def replace_region(
        self, member: Member, chosen: list[int], vertices: Indices, old: Split, new: Split
    ) -> None:
        """Unless that is worse, or another thread has changed the chosen parts meanwhile."""
        if new.rank > old.rank:
            member.idle += len(chosen) / self.task.part_count
            return
        numbers = np.array(chosen, dtype=np.int32)
        is_chosen = np.zeros(self.task.part_count, dtype=bool)
        is_chosen[numbers] = True
        with self._lock:
            parts = member.split.parts.copy()
            unchanged = np.array_equal(parts[vertices], numbers[old.parts])
            if unchanged and np.count_nonzero(is_chosen[parts]) == len(vertices):
                parts[vertices] = numbers[new.parts]
                counts = zip(member.split.rank, old.rank, new.rank, strict=True)
                merged = Split(parts, *(whole - was + now for whole, was, now in counts))
                self._update(member, merged, len(chosen))

    def _update(self, member: Member, split: Split, part_count: int) -> None:
        gained = split.rank < member.split.rank
        member.idle = 0 if gained else member.idle + part_count / self.task.part_count
        # Ties are taken, to drift along plateaus.
        if split.rank <= member.split.rank:
            member.split = split
            member.changed_parts += part_count
