"""Assemble the copies of some elements into the functions of one sparse nonlinear program."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

import casadi
import numpy as np

from .elements import Element, Indices

Role = Literal["cost", "equality", "inequality"]
"""An element's values are summed and minimised, or must be 0, or must be 0 or more."""


class Block(NamedTuple):
    """The copies of an element in one role. `variables` has the bytes of their indices, with a
    row for each copy, so that a block can be a cache's key."""

    element: Element
    role: Role
    variables: bytes


class _Terms(NamedTuple):
    """Terms of a sparse matrix, with the row and the column of each."""

    values: casadi.MX
    rows: Indices
    columns: Indices


class Assembly:
    """A program's expressions, in the symbols `x`, `constants`, `cost_weight` and `multipliers`.

    The Lagrangian is the weighted cost plus the multipliers times the constraints.
    """

    def __init__(self, size: int, blocks: Sequence[Block]) -> None:
        copies = [
            np.frombuffer(b.variables, np.intp).reshape(-1, b.element.variables) for b in blocks
        ]
        constant_counts, is_equality = [], []
        for block, indices in zip(blocks, copies, strict=True):
            constant_counts.append(len(indices) * block.element.constants)
            if block.role != "cost":
                is_equality += [block.role == "equality"] * (len(indices) * block.element.size)
        self.size = size
        self.is_equality = np.array(is_equality)
        self.x = casadi.MX.sym("x", size)
        self.constants = casadi.MX.sym("constants", sum(constant_counts))
        self.cost_weight = casadi.MX.sym("cost_weight")
        self.multipliers = casadi.MX.sym("multipliers", len(is_equality))

        self._costs: list[casadi.MX] = []
        self._constraints: list[casadi.MX] = []
        self._gradient: list[_Terms] = []
        self._jacobian: list[_Terms] = []
        self._hessian: list[_Terms] = []
        constants = casadi.vertsplit(self.constants, np.cumsum([0, *constant_counts]).tolist())
        for block, indices, own_constants in zip(blocks, copies, constants, strict=True):
            self._add(block, indices, own_constants)

        self.cost = casadi.sum1(casadi.vertcat(*self._costs))
        self.constraints = casadi.vertcat(*self._constraints)
        self.gradient = casadi.densify(_sparse_matrix(self._gradient, 1, size).T)
        self.jacobian = _sparse_matrix(self._jacobian, len(is_equality), size)
        self.hessian = _sparse_matrix(self._hessian, size, size)

    def _add(self, block: Block, indices: Indices, constants: casadi.MX) -> None:
        element, count = block.element, len(indices)
        values, jacobian, hessian = element.compiled
        arguments = [
            casadi.reshape(self.x[indices.ravel().tolist()], element.variables, count),
            casadi.reshape(constants, element.constants, count),
        ]
        found = casadi.vec(values.map(count)(*arguments))
        slopes = jacobian.terms.map(count)(*arguments)
        columns = indices[:, jacobian.columns].ravel()
        if block.role == "cost":
            self._costs.append(found)
            self._gradient.append(_Terms(slopes, np.zeros_like(columns), columns))
            weights = casadi.repmat(self.cost_weight, element.size, count)
        else:
            first_row = sum(each.numel() for each in self._constraints)
            rows = first_row + element.size * np.arange(count)[:, None] + jacobian.rows
            self._constraints.append(found)
            self._jacobian.append(_Terms(slopes, rows.ravel(), columns))
            own_multipliers = self.multipliers[first_row : first_row + found.numel()]
            weights = casadi.reshape(own_multipliers, element.size, count)
        if len(hessian.rows):
            curvatures = hessian.terms.map(count)(*arguments, weights)
            places = indices[:, hessian.rows].ravel(), indices[:, hessian.columns].ravel()
            self._hessian.append(_Terms(curvatures, *places))


def _sparse_matrix(parts: Sequence[_Terms], height: int, width: int) -> casadi.MX:
    """The matrix of these terms. Terms in the same place add up."""
    rows = np.concatenate([part.rows for part in parts])
    columns = np.concatenate([part.columns for part in parts])
    values = casadi.vertcat(*(casadi.vec(part.values) for part in parts))
    places, slots = np.unique(columns * height + rows, return_inverse=True)
    column_starts = np.searchsorted(places // height, np.arange(width + 1))
    pattern = casadi.Sparsity(height, width, column_starts.tolist(), (places % height).tolist())
    adder = casadi.Sparsity(len(places), len(rows), list(range(len(rows) + 1)), slots.tolist())
    return casadi.sparsity_cast(casadi.densify(casadi.DM.ones(adder) @ values), pattern)
