"""The Laplacian's low eigenvalues: cheap estimates from above, and proofs from below.

With the vertex weights on the diagonal of M, they are those of M^-½ L M^-½, from the least.
"""

from collections.abc import Generator, Iterator
from fractions import Fraction

import numpy as np

from evencut.arrays import Floats, sum_by_group
from evencut.bounds.cholesky import factorise, rounding_margin
from evencut.graph import Graph


class Laplacian:
    def __init__(self, graph: Graph) -> None:
        """Some vertex must have weight. One that has none counts as the lightest that has, which
        can only lower the eigenvalues."""
        weights, arcs = graph.vertex_weights.units, graph.arc_weights.units
        masses = np.maximum(weights, weights[weights > 0].min()).astype(np.float64)
        roots = np.sqrt(masses)
        self._graph, self.size = graph, graph.vertex_count
        self._diagonal = sum_by_group(arcs, graph.tails, self.size) / masses
        self._entries = -arcs / (roots[graph.tails] * roots[graph.heads])
        self._first_vector = roots / np.linalg.norm(roots)
        self.max_eigenvalue = 2 * float(self._diagonal.max())

    def ritz_values(self, max_steps: int, period: int) -> Iterator[tuple[Floats, float]]:
        """Lanczos's method. Every few steps: estimates from above of the second eigenvalue and the
        next ones, and how far from the first of them some eigenvalue must be."""
        graph, steps = self._graph, min(max_steps, self.size - 1)
        basis, tridiagonal = np.empty((steps + 1, self.size)), np.zeros((steps + 1, steps + 1))
        basis[0] = self._first_vector
        vector = np.random.default_rng(0).standard_normal(self.size)
        vector -= (vector @ basis[0]) * basis[0]
        length = float(np.linalg.norm(vector))
        for step in range(1, steps + 1):
            basis[step] = last = vector / length
            vector = self._diagonal * last
            vector += np.bincount(graph.tails, self._entries * last[graph.heads], self.size)
            tridiagonal[step - 1, step - 1] = vector @ last
            for known in (basis[step - 1 : step + 1], basis[: step + 1]):
                vector -= (known @ vector) @ known
            tridiagonal[step, step - 1] = length = float(np.linalg.norm(vector))
            is_last = step == steps or length <= 2.0**-36 * self.max_eigenvalue
            if is_last or step % period == 0:
                values, vectors = np.linalg.eigh(tridiagonal[:step, :step])
                yield values, length * abs(float(vectors[-1, 0]))
            if is_last:
                return

    def prove_second(self, value: float, block: int) -> Generator[int, None, Fraction]:
        """Nearly the value if the second eigenvalue reaches it, and else 0. Yields as `factorise`.

        A term of rank one lifts only one eigenvalue past the next. So if N + 2t·uu' - t·I is
        positive semidefinite, for any u, the second eigenvalue of N is at least t.
        """
        # This covers the few roundings in each entry too.
        margin = rounding_margin(self.size, float(self._diagonal.sum()) + 3 * value)
        shift = value - 2 * margin
        if shift <= margin:
            return Fraction()

        def rows(first: int, end: int) -> Floats:
            lifted = np.outer(2 * shift * self._first_vector[first:end], self._first_vector[:end])
            return np.asarray(lifted + self._rows(first, end, shift))

        is_definite = yield from factorise(rows, self.size, block)
        return Fraction(shift) - Fraction(margin) if is_definite else Fraction()

    def spectrum(self) -> list[Fraction]:
        """All eigenvalues from below, by a dense solver."""
        return eigenvalues_from_below(self._rows(0, self.size, 0), self.max_eigenvalue)

    def _rows(self, first: int, end: int, shift: float) -> Floats:
        graph, own = self._graph, np.arange(first, end)
        arcs = np.arange(graph.first_arcs[first], graph.first_arcs[end])
        arcs = arcs[graph.heads[arcs] < end]
        rows = np.zeros((end - first, end))
        rows[graph.tails[arcs] - first, graph.heads[arcs]] = self._entries[arcs]
        rows[own - first, own] = self._diagonal[own] - shift
        return rows


def eigenvalues_from_below(semidefinite: Floats, size: float) -> list[Fraction]:
    """`size` bounds the norms of the terms that the matrix was formed from."""
    # Forming the matrix and LAPACK's backward-stable solver each move an eigenvalue by a modest
    # multiple of n·2^-53 times that size. The margin is 8,192 such multiples.
    margin = len(semidefinite) * 2.0**-40 * size
    return [Fraction(max(0.0, x - margin)) for x in np.linalg.eigvalsh(semidefinite).tolist()]
