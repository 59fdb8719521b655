"""Assemble the copies of some terms into the functions of one sparse nonlinear program."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

import casadi
import numpy as np

from .terms import Indices, Term

Role = Literal["cost", "equality", "inequality"]
"""A term's values are summed and minimised, or must be 0, or must be 0 or more."""


class TermCopies(NamedTuple):
    """The copies of a term in one role. `variables` has the bytes of their indices, with a
    row for each copy, so that a group can be a cache's key."""

    term: Term
    role: Role
    variables: bytes


class _Entries(NamedTuple):
    """Entries of a sparse matrix, with the row and the column of each."""

    values: casadi.MX
    rows: Indices
    columns: Indices


class Assembly:
    """A program's expressions, in the symbols `x`, `constants`, `cost_weight` and `multipliers`.

    The Lagrangian is the weighted cost plus the multipliers times the constraints.
    """

    def __init__(self, size: int, groups: Sequence[TermCopies]) -> None:
        copies = [np.frombuffer(b.variables, np.intp).reshape(-1, b.term.variables) for b in groups]
        constant_counts, is_equality = [], []
        for group, indices in zip(groups, copies, strict=True):
            constant_counts.append(len(indices) * group.term.constants)
            if group.role != "cost":
                is_equality += [group.role == "equality"] * (len(indices) * group.term.size)
        self.size = size
        self.is_equality = np.array(is_equality)
        self.x = casadi.MX.sym("x", size)
        self.constants = casadi.MX.sym("constants", sum(constant_counts))
        self.cost_weight = casadi.MX.sym("cost_weight")
        self.multipliers = casadi.MX.sym("multipliers", len(is_equality))

        self._costs: list[casadi.MX] = []
        self._constraints: list[casadi.MX] = []
        self._gradient: list[_Entries] = []
        self._jacobian: list[_Entries] = []
        self._hessian: list[_Entries] = []
        constants = casadi.vertsplit(self.constants, np.cumsum([0, *constant_counts]).tolist())
        for group, indices, own_constants in zip(groups, copies, constants, strict=True):
            self._add(group, indices, own_constants)

        self.cost = casadi.sum1(casadi.vertcat(*self._costs))
        self.constraints = casadi.vertcat(*self._constraints)
        self.gradient = casadi.densify(_sparse_matrix(self._gradient, 1, size).T)
        self.jacobian = _sparse_matrix(self._jacobian, len(is_equality), size)
        self.hessian = _sparse_matrix(self._hessian, size, size)

    def _add(self, group: TermCopies, indices: Indices, constants: casadi.MX) -> None:
        term, count = group.term, len(indices)
        values, jacobian, hessian = term.compiled
        arguments = [
            casadi.reshape(self.x[indices.ravel().tolist()], term.variables, count),
            casadi.reshape(constants, term.constants, count),
        ]
        found = casadi.vec(values.map(count)(*arguments))
        slopes = jacobian.entries.map(count)(*arguments)
        columns = indices[:, jacobian.columns].ravel()
        if group.role == "cost":
            self._costs.append(found)
            self._gradient.append(_Entries(slopes, np.zeros_like(columns), columns))
            weights = casadi.repmat(self.cost_weight, term.size, count)
        else:
            first_row = sum(each.numel() for each in self._constraints)
            rows = first_row + term.size * np.arange(count)[:, None] + jacobian.rows
            self._constraints.append(found)
            self._jacobian.append(_Entries(slopes, rows.ravel(), columns))
            own_multipliers = self.multipliers[first_row : first_row + found.numel()]
            weights = casadi.reshape(own_multipliers, term.size, count)
        if len(hessian.rows):
            curvatures = hessian.entries.map(count)(*arguments, weights)
            places = indices[:, hessian.rows].ravel(), indices[:, hessian.columns].ravel()
            self._hessian.append(_Entries(curvatures, *places))


def _sparse_matrix(parts: Sequence[_Entries], height: int, width: int) -> casadi.MX:
    """The matrix of these entries. Entries in the same place add up."""
    rows = np.concatenate([part.rows for part in parts])
    columns = np.concatenate([part.columns for part in parts])
    values = casadi.vertcat(*(casadi.vec(part.values) for part in parts))
    places, slots = np.unique(columns * height + rows, return_inverse=True)
    column_starts = np.searchsorted(places // height, np.arange(width + 1))
    pattern = casadi.Sparsity(height, width, column_starts.tolist(), (places % height).tolist())
    adder = casadi.Sparsity(len(places), len(rows), list(range(len(rows) + 1)), slots.tolist())
    return casadi.sparsity_cast(casadi.densify(casadi.DM.ones(adder) @ values), pattern)
