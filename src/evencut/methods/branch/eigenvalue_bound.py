"""Proves the eigenvalue bound, a little at a time, and only where an estimate says that it helps.

See docs/spectral.md.
"""

import math
from collections.abc import Generator, Iterator
from fractions import Fraction

import numpy as np

from evencut.bounds.blas import one_blas_thread
from evencut.bounds.laplacian import Laplacian
from evencut.bounds.loads import load_ranges
from evencut.bounds.spectral import bound_from_spectrum, second_eigenvalue_factor
from evencut.bounds.spectral_parameters import EIGENVALUES, EigenvalueParameters
from evencut.engine.state import SharedState

# Dense linear algebra does this many multiplications in a unit of work.
_MULTIPLICATIONS = 100


class EigenvalueBound:
    def __init__(
        self, state: SharedState, method: str, parameters: EigenvalueParameters = EIGENVALUES
    ) -> None:
        self._state, self._method, self._parameters = state, method, parameters
        self._graph = state.problem.graph
        self._ranges = load_ranges(state.problem)
        self._factor = second_eigenvalue_factor(self._graph.vertex_weights.total, *self._ranges)
        self._steps = self._all_steps()
        self.bound = 0
        self.can_go_on = self._factor > 0 and self._graph.vertex_count > 1

    def advance(self, budget: int) -> int:
        work = 0
        with one_blas_thread():
            while self.can_go_on and work <= budget and not self._state.stopped:
                step = next(self._steps, None)
                self.can_go_on = step is not None
                work += step or 1
        return work

    def _all_steps(self) -> Iterator[int]:
        count, parameters = self._graph.vertex_count, self._parameters
        fits = (
            count <= parameters.max_factored_vertices and 16 * count**2 <= self._state.memory_limit
        )
        if not fits:
            return
        laplacian = Laplacian(self._graph)
        is_dense = self._state.problem.parts > 2 and count <= parameters.max_dense_vertices
        value = yield from self._estimate(laplacian, is_dense)
        if value is None:
            return
        if is_dense:
            self._prove(self._from_spectrum(laplacian.spectrum()))
            yield count**3 // 50
        else:
            yield from self._by_factoring(laplacian, value)

    def _estimate(self, laplacian: Laplacian, is_dense: bool) -> Generator[int, None, float | None]:
        """A likely lower bound on the second eigenvalue, or None if no proof could help."""
        parameters, count = self._parameters, laplacian.size
        period, parts = parameters.lanczos_period, min(count, self._state.problem.parts)
        for values, error in laplacian.ritz_values(parameters.max_lanczos_steps, period):
            steps = len(values)
            yield period * (len(self._graph.heads) + count * steps // 8 + 3000) + 20 * steps**2
            # Rounding must not promise one more than an estimate that is exact.
            values = np.maximum(values, 0) * (1 - 2.0**-40)
            hope = self._factor * Fraction(values[0])
            if is_dense:
                known = [0.0, *values.tolist(), *[laplacian.max_eigenvalue] * parts]
                hope = self._from_spectrum([Fraction(value) for value in known[:parts]])
            best = self._state.best if count > parameters.max_dense_vertices else None
            if not self._helps(hope) or (best and hope < parameters.min_fraction * best.value):
                return None
            if error <= parameters.settled * values[0] or (is_dense and steps >= count // 16):
                break
        return float(values[0]) - error

    def _by_factoring(self, laplacian: Laplacian, estimate: float) -> Iterator[int]:
        for fraction in self._parameters.attempts:
            value = fraction * estimate
            proof = laplacian.prove_second(value, self._parameters.block)
            try:
                while self._helps(self._factor * Fraction(value)):
                    yield next(proof) // _MULTIPLICATIONS
            except StopIteration as end:
                self._prove(self._factor * end.value)

    def _from_spectrum(self, values: list[Fraction]) -> Fraction:
        return bound_from_spectrum(values, self._graph.vertex_weights.total, *self._ranges)

    def _helps(self, bound: Fraction) -> bool:
        return bound > self._state.lower_bound

    def _prove(self, bound: Fraction) -> None:
        self.bound = max(self.bound, min(math.ceil(bound), self._state.cutoff))
        self._state.prove(self.bound, self._method)
