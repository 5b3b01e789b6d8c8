"""What a checkpoint and a cluster cost on one long proof, and a simulation of larger clusters."""

import json
import logging
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dask.config
import distributed
import numpy as np
from scipy import spatial

import evencut
from benchmarks import harness
from benchmarks.harness import THREADS, Answer, print_header, print_row, seconds_text
from benchmarks.instances import count_cut, read_neighbours
from benchmarks.simulation import Overheads, Piece, simulate
from evencut.engine.subproblems import Subproblem
from evencut.methods.branch import remote
from evencut.methods.branch.contraction_sets import ContractionSets
from evencut.methods.branch.subproblem_pool import SubproblemPool
from evencut.methods.branch.subproblem_search import SubproblemSearch
from evencut.solver.checkpoint import Checkpoint
from evencut.solver.cluster.task_sizing import MIN_WORK

_MESH_POINTS = 24_000
_QUIET_DASK = Path(__file__).parents[1] / "examples" / "dask.yaml"
_SIMULATED_WORKERS = (THREADS, 16, 128, 1024)
_EMPTY_TASKS = 300


@dataclass(frozen=True)
class Run(Answer):
    saves: int = 0
    saving_seconds: float = 0.0  # on the clock, beside the search
    saving_cpu_seconds: float = 0.0  # with what searches spent on listing their open branches
    last_open_file: bytes = b""
    serial_seconds: float = 0.0  # until the best cut was known and the main search was lent


def solve(path: Path, time_limit: float, **options: Any) -> evencut.Result:
    return evencut.bisect(path, threads=THREADS, time_limit=time_limit, **options)


def plain(path: Path, time_limit: float) -> Run:
    result = solve(path, time_limit)
    return Run(result.assignment.tolist(), result.lower_bound)


def with_checkpoint(path: Path, time_limit: float) -> Run:
    saves, records = (
        _time_calls(Checkpoint, "save"),
        _time_calls(SubproblemSearch, "open_subproblems"),
    )
    with tempfile.TemporaryDirectory(dir=".") as folder:  # /tmp may be in memory
        file, versions = Path(folder, "proof.ckpt"), [b""]

        def keep_new_version(_: object) -> None:
            if len(saves) >= len(versions) and file.exists():
                versions.append(file.read_bytes())

        result = solve(path, time_limit, checkpoint=file, on_progress=keep_new_version)
    last_open = next((each for each in reversed(versions) if b'"role":"proof"' in each), b"")
    return Run(
        result.assignment.tolist(),
        result.lower_bound,
        saves=len(saves),
        saving_seconds=sum(clock for clock, _ in saves),
        saving_cpu_seconds=sum(cpu for _, cpu in saves + records),
        last_open_file=last_open,
    )


def on_cluster(path: Path, time_limit: float, address: str) -> Run:
    first_loans: dict[SubproblemPool, float] = {}
    lend, started = SubproblemPool.lend, time.monotonic()

    def noting_the_first(self: SubproblemPool, most: int) -> object:
        first_loans.setdefault(self, time.monotonic() - started)
        return lend(self, most)

    SubproblemPool.lend = noting_the_first
    result = solve(path, time_limit, scheduler=address)
    if not first_loans:
        raise SystemExit("the proof ended before the workers had a part in it")
    found = min(point.seconds for point in result.history if point.value == result.value)
    lent = first_loans[max(first_loans, key=lambda search: search.work)]
    return Run(result.assignment.tolist(), result.lower_bound, serial_seconds=max(found, lent))


def _time_calls(owner: type, name: str) -> list[tuple[float, float]]:
    """The list that gets the seconds of each call, on the clock and of CPU."""
    method, seconds = getattr(owner, name), []

    def timed(*arguments: object) -> object:
        clock, cpu = time.perf_counter(), time.thread_time()
        outcome = method(*arguments)
        seconds.append((time.perf_counter() - clock, time.thread_time() - cpu))
        return outcome

    setattr(owner, name, timed)
    return seconds


def time_empty_tasks(client: distributed.Client) -> tuple[float, float]:
    """The seconds for each of many tasks, and for the round trip of a single one."""

    def seconds_each(at_once: int) -> float:
        started = time.perf_counter()
        with ThreadPoolExecutor(at_once) as pool:
            list(
                pool.map(lambda n: client.submit(abs, n, pure=False).result(), range(_EMPTY_TASKS))
            )
        return (time.perf_counter() - started) / _EMPTY_TASKS

    return seconds_each(32), seconds_each(1)


def time_subproblems(path: Path, file: bytes, value: int) -> list[Piece]:
    """Search the saved proof's sets from the start, split as finely as a cluster ever would."""
    proofs = [p for p in json.loads(file.splitlines()[1])["proofs"] if p["role"] == "proof"]
    proof = max(proofs, key=lambda each: each["work"])
    sets = [np.array(each, dtype=np.int32).reshape(-1, 2) for each in proof["sets"]]
    searcher = remote.Searcher(evencut.Problem(evencut.load_graph(path)))

    def search(piece: Piece, subproblem: Subproblem) -> list[tuple[Piece, Subproblem]]:
        order = remote.Order(proof["target"], dict(enumerate(sets)), [subproblem], value, MIN_WORK)
        started = time.perf_counter()
        report = searcher.search(order)
        piece.seconds, piece.work = time.perf_counter() - started, report.work
        piece.rest = [Piece() for _ in report.left[0]]
        return list(zip(piece.rest, report.left[0], strict=True))

    needed = ContractionSets(proof["target"], sets[0], sets).sets_needed(value)
    roots = [Piece() for _ in range(needed)]
    wave = [(piece, Subproblem(index)) for index, piece in enumerate(roots)]
    with ThreadPoolExecutor(THREADS) as pool:
        while wave:
            wave = [each for rest in pool.map(lambda pair: search(*pair), wave) for each in rest]
    return roots


def main() -> None:
    parser = harness.common_arguments(__doc__, time_limit=600)
    parser.add_argument("--repeats", type=int, default=3, help="runs of each kind")
    arguments = parser.parse_args()
    options = arguments.time_limit, arguments.repeats
    print(harness.describe_machine(["evencut", "distributed"]))
    for name in arguments.names:
        path = Path(name) if Path(name).is_file() else arguments.graphs / f"{name}.graph"
        report(path, *options)
    if not arguments.names:
        with tempfile.TemporaryDirectory() as folder:
            report(write_mesh(Path(folder, f"mesh_{_MESH_POINTS}.graph")), *options)


def write_mesh(path: Path) -> Path:
    """The Delaunay triangulation of random points in a square."""
    points = np.random.default_rng(0).random((_MESH_POINTS, 2))
    starts, heads = spatial.Delaunay(points).vertex_neighbor_vertices
    rows = (" ".join(map(str, row)) for row in np.split(heads + 1, starts[1:-1]))
    path.write_text("\n".join([f"{len(points)} {len(heads) // 2}", *rows, ""]))
    return path


def local_cluster() -> distributed.LocalCluster:
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.ERROR}
    return distributed.LocalCluster(n_workers=THREADS, threads_per_worker=1, **loopback)


def median_run(runs: Sequence[Run]) -> Run:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def print_runs(label: str, runs: Sequence[Run], baseline: Run) -> None:
    median, seconds = median_run(runs), [run.seconds for run in runs]
    spread = f"{min(seconds):.1f}\N{EN DASH}{max(seconds):.1f} s"
    speed = f"{baseline.seconds / median.seconds:.1%}"
    print_row(label, median.lower_bound, seconds_text(median.seconds), spread, speed)


def report(path: Path, time_limit: float, repeats: int) -> None:
    neighbours = read_neighbours(path)

    def run(solver: Callable[..., Run], *options: object) -> Any:
        answer = harness.measure(["evencut", "distributed"], solver, path, time_limit, *options)
        value, balanced = count_cut(neighbours, answer.assignment, 2)
        if not balanced or value != answer.lower_bound:
            raise SystemExit(
                f"{solver.__name__}: no proof, but {harness.proof_text(answer, value)}"
            )
        return answer

    print()
    print_header(path.stem, "Proven cut", "Median time", "Range", "Speed")
    # In turns, so that the machine's drift falls on both alike.
    without, saving = zip(
        *[(run(plain), run(with_checkpoint)) for _ in range(repeats)], strict=True
    )
    local, saved = median_run(without), median_run(saving)
    print_runs(f"{THREADS} threads", without, local)
    print_runs(f"{THREADS} threads, checkpoint", saving, local)
    workers = f"{THREADS} one-thread workers"
    # The quiet one is first, since a nanny leaves its environment behind in this process.
    quiet = dask.config.merge(dask.config.config, *dask.config.collect_yaml([str(_QUIET_DASK)]))
    with dask.config.set(distributed=quiet["distributed"]), local_cluster() as cluster:
        spread = [run(on_cluster, cluster.scheduler_address) for _ in range(repeats)]
        with distributed.Client(cluster) as client:
            overheads = Overheads(median_run(spread).serial_seconds, *time_empty_tasks(client))
    print_runs(f"{workers}, {_QUIET_DASK.name}", spread, local)
    with local_cluster() as cluster:
        spread = [run(on_cluster, cluster.scheduler_address) for _ in range(repeats)]
    print_runs(f"{workers}, Dask's defaults", spread, local)
    print(
        f"\n{saved.saves} saves of about {len(saved.last_open_file) / 1000:,.0f} kB took "
        f"{seconds_text(saved.saving_cpu_seconds)} of CPU, which is "
        f"{saved.saving_cpu_seconds / (THREADS * saved.seconds):.2%} of that run's {THREADS} "
        f"threads, and {seconds_text(saved.saving_seconds)} on the clock, beside the search."
    )
    if not saved.last_open_file:
        raise SystemExit("the proof ended before its first save, so there is nothing to simulate")
    print_simulation(
        time_subproblems(path, saved.last_open_file, local.lower_bound), overheads, local
    )


def print_simulation(roots: list[Piece], overheads: Overheads, local: Answer) -> None:
    pieces = [piece for root in roots for piece in root.all_pieces()]
    print(
        f"\nA simulation, from the measured times of {len(pieces):,} subproblems in "
        f"{len(roots):,} sets ({seconds_text(sum(piece.seconds for piece in pieces))} in all), "
        f"a start of {seconds_text(overheads.start)} that workers do not shorten, and "
        f"{1000 * overheads.each_task:.1f} ms of scheduling and "
        f"{1000 * overheads.round_trip:.1f} ms of waiting for each task:\n"
    )
    print_header("Simulated workers", "Simulated time", f"Against {THREADS} threads")
    for workers in _SIMULATED_WORKERS:
        seconds = simulate(roots, workers, overheads)
        print_row(f"{workers:,}", seconds_text(seconds), f"{local.seconds / seconds:.1f}x")


if __name__ == "__main__":
    main()
