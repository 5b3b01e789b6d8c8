"""One run of one of METIS's commands: its arguments, its files, its clock and what it prints."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from time import monotonic

import numpy as np

from evencut._version import __version__
from evencut.arrays import Indices
from evencut.cli.exits import Exit
from evencut.cli.metis import report
from evencut.cli.metis.arguments import Option, parse, whole_number
from evencut.cli.metis.options import help_text
from evencut.cli.metis.targets import read_ratios, read_shares
from evencut.cli.report import print_notes, print_text
from evencut.compat.request import Request
from evencut.errors import InputError, counted, printable
from evencut.io.atomic_write import write_atomically
from evencut.io.text.file import read_text
from evencut.output.part_file import format_partition


class Run:
    def __init__(
        self, command: str, operands: str, options: Mapping[str, Option], words: Sequence[str]
    ) -> None:
        self._command, self._options = command, options
        self._usage = f"evencut {command} [options] {operands}"
        self.notes: list[str] = []
        self.given, self._operands = parse(words, options, self.notes)
        self._files: list[str] = []
        self._seconds: dict[str, float] = {}
        if len(self._operands) != len(operands.split()) and "help" not in self.given:
            found = counted(len(self._operands), "argument")
            raise InputError(f"usage: {self._usage}, but got {found}; -help lists the options")

    @property
    def path(self) -> str:
        return self._operands[0]

    @cached_property
    def parts(self) -> int:
        return whole_number(self._operands[1], "the number of parts", 1, self.notes)

    def print_help(self, purpose: str, example: str) -> bool:
        """If it was asked for, which is returned."""
        if "help" in self.given:
            print(help_text(self._usage, f"{purpose}\n\nExample: {example}", self._options))
        return "help" in self.given

    def request(self, weights: int) -> Request:
        given, shares, ubvec = self.given, None, None
        if "tpwgts" in given:
            shares = read_shares(read_text(given["tpwgts"]), self.parts, weights)
        if "ubvec" in given:
            ubvec, notes = read_ratios(given["ubvec"], weights)
            self.notes += notes
        return Request(
            parts=self.parts,
            shares=shares,
            ufactor=given.get("ufactor"),
            ubvec=ubvec,
            recursive=given.get("ptype") == "rb",
            volume=given.get("objtype") == "vol",
            contig="contig" in given,
            minconn="minconn" in given,
            ncuts=given.get("ncuts", 1),
            seed=given.get("seed", -1),
        )

    def write(self, suffix: str, numbers: Indices) -> None:
        if "nooutput" not in self.given:
            path = f"{self.path}.{suffix}"
            with self.timing("I/O"):
                write_atomically(path, format_partition(numbers.astype(np.int64)))
            self._files.append(path)

    @contextmanager
    def timing(self, name: str) -> Iterator[None]:
        started = monotonic()
        yield
        self._seconds[name] = self._seconds.get(name, 0) + monotonic() - started

    def finish(
        self,
        kind: str,
        sizes: Mapping[str, int],
        title: str,
        figures: report.Figures,
        lines: Iterable[str],
    ) -> Exit:
        print_notes(self.notes)
        if "json" in self.given:
            counts = {name.lower(): size for name, size in sizes.items()}
            rest = {"files": self._files, "seconds": sum(self._seconds.values())}
            print(json.dumps(counts | figures | rest | {"notes": self.notes}))
            return Exit.ANSWER
        listed = ", ".join(f"#{name}: {size}" for name, size in sizes.items())
        rows = [
            f"evencut {__version__}, as {self._command}",
            report.heading(f"{kind} Information"),
            f" Name: {printable(self.path)}, {listed}",
            report.heading(title),
            *lines,
            *report.timing_lines(self._seconds),
        ]
        print_text("\n".join(rows))
        return Exit.ANSWER
