"""A sparse nonlinear program, stated as variables with their guesses and copies of terms."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from legacy_tools.core.numeric import Array

from .assembly import Assembly, Role, TermCopies
from .ipopt import IpoptSolver
from .iterates import FirstGuess, SolverResult, Stopping
from .newton import NewtonSolver
from .terms import Indices, Mask, Term

_CACHED_STRUCTURES = 40
_EQUAL = Term(lambda value, wanted: [value - wanted], variables=1, constants=1)


class Structure(NamedTuple):
    """All that a program's derivatives depend on. Programs that share it share their solvers."""

    size: int
    groups: tuple[TermCopies, ...]


class Multipliers(NamedTuple):
    """A solution's Lagrange multipliers, which can start another program of its structure."""

    structure: Structure
    values: Array


class _Copies(NamedTuple):
    variables: list[Indices]
    constants: list[Array]


class Nlp:
    """A program that is being stated.

    Each method that adds a term takes a row of variables for each copy, and either a row of
    constants for each copy or one row for all.
    """

    def __init__(self) -> None:
        self._size = 0
        self._guesses: list[Array] = []
        self._fixed: list[Mask] = []
        self._copies: dict[tuple[Term, Role], _Copies] = {}

    def add_variables(self, guess: ArrayLike, *, fixed: bool = False) -> Indices:
        """The indices of new variables, in the shape of their guess."""
        values = np.asarray(guess, dtype=float)
        self._guesses.append(values.ravel())
        self._fixed.append(np.full(values.size, fixed))
        self._size += values.size
        return np.arange(self._size - values.size, self._size).reshape(values.shape)

    def add_variable(self, guess: float, *, fixed: bool = False) -> int:
        """The index of one new variable."""
        return int(self.add_variables(guess, fixed=fixed))

    def add_cost(self, term: Term, variables: ArrayLike, constants: ArrayLike = ()) -> None:
        """Add the term's values to what is minimised."""
        self._add(term, "cost", variables, constants)

    def add_equalities(self, term: Term, variables: ArrayLike, constants: ArrayLike = ()) -> None:
        """Require the term's values to be 0."""
        self._add(term, "equality", variables, constants)

    def fix(self, variables: ArrayLike, values: ArrayLike) -> None:
        """Require each of some variables to have a value, which need not be that of its guess."""
        self.add_equalities(_EQUAL, variables, np.reshape(values, (-1, 1)))

    def add_inequalities(self, term: Term, variables: ArrayLike, constants: ArrayLike = ()) -> None:
        """Require the term's values to be 0 or more."""
        self._add(term, "inequality", variables, constants)

    def _add(self, term: Term, role: Role, variables: ArrayLike, constants: ArrayLike) -> None:
        rows = np.asarray(variables, dtype=np.intp).reshape(-1, term.variables)
        table = np.empty((len(rows), term.constants))
        table[:] = constants
        copies = self._copies.setdefault((term, role), _Copies([], []))
        copies.variables.append(rows)
        copies.constants.append(table.ravel())

    def structure(self) -> Structure:
        groups = tuple(
            TermCopies(term, role, b"".join(rows.tobytes() for rows in copies.variables))
            for (term, role), copies in self._copies.items()
        )
        return Structure(self._size, groups)

    def solve_by_newton(
        self, stopping: Stopping, earlier: Multipliers | None = None
    ) -> SolverResult:
        """The optimum near the guess. Earlier multipliers are used if they fit this program."""
        structure = self.structure()
        multipliers = earlier.values if earlier and earlier.structure == structure else None
        with np.errstate(all="ignore"):  # a step that overflows ends as a failure to converge
            return _newton_solver(structure).solve(self._start(multipliers), stopping)

    def solve_by_ipopt(self, stopping: Stopping) -> SolverResult:
        """A local optimum, from a guess that may be poor."""
        return _ipopt_solver(self.structure(), stopping).solve(self._start(None))

    def _start(self, multipliers: Array | None) -> FirstGuess:
        constants = [table for copies in self._copies.values() for table in copies.constants]
        return FirstGuess(
            np.concatenate(self._guesses),
            np.concatenate(self._fixed),
            np.concatenate(constants),
            multipliers,
        )


@lru_cache(maxsize=_CACHED_STRUCTURES)
def _assembly(structure: Structure) -> Assembly:
    return Assembly(structure.size, structure.groups)


@lru_cache(maxsize=_CACHED_STRUCTURES)
def _newton_solver(structure: Structure) -> NewtonSolver:
    return NewtonSolver(_assembly(structure))


@lru_cache(maxsize=_CACHED_STRUCTURES // 4)
def _ipopt_solver(structure: Structure, stopping: Stopping) -> IpoptSolver:
    return IpoptSolver(_assembly(structure), stopping)
