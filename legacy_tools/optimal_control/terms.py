"""The small functions that a sparse nonlinear program is made of.

Each is differentiated once, exactly. A program only says where its copies go, so a new mesh
costs milliseconds, where differentiating the whole program would cost seconds.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import casadi
import numpy as np
from numpy.typing import NDArray

Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]


class Derivative(NamedTuple):
    """A function that returns the nonzero entries of a matrix, and where each belongs."""

    entries: casadi.Function
    rows: Indices
    columns: Indices


class Compiled(NamedTuple):
    """A term's values and Jacobian, and the Hessian of a weighted sum of its values."""

    values: casadi.Function
    jacobian: Derivative
    hessian: Derivative


@dataclass(frozen=True, eq=False)
class Term:
    """A function of a few variables and constants. `formula` takes them in that order.

    With `inner` values, it takes that many more arguments before the constants, and its last
    results are each of those less its definition in the variables. They are then eliminated. The
    chain rule on them gives a Hessian of about half the length.
    """

    formula: Callable[..., Sequence[casadi.SX]]
    variables: int
    constants: int = 0
    inner: int = 0

    @cached_property
    def compiled(self) -> Compiled:
        """The term as CasADi functions, which are built when they are first needed."""
        x, y, c = (casadi.SX.sym("x", n) for n in (self.variables, self.inner, self.constants))
        results = casadi.vertcat(*self.formula(*x.elements(), *y.elements(), *c.elements()))
        values = casadi.densify(results[: results.numel() - self.inner])
        weights = casadi.SX.sym("weights", values.numel())
        if self.inner:
            values, hessian = _eliminated(x, y, values, results[-self.inner :], weights)
        else:
            hessian, _ = casadi.hessian(casadi.dot(weights, values), x)
        return Compiled(
            casadi.Function("values", [x, c], [values]),
            _derivative([x, c], casadi.jacobian(values, x)),
            _derivative([x, c, weights], hessian),
        )

    @cached_property
    def size(self) -> int:
        """The number of values that the formula returns."""
        return int(self.compiled.values.numel_out(0))


def _eliminated(
    x: casadi.SX, y: casadi.SX, values: casadi.SX, gaps: casadi.SX, weights: casadi.SX
) -> tuple[casadi.SX, casadi.SX]:
    """The values, and the Hessian in x of their weighted sum, where y is such that `gaps` are 0."""
    multipliers = casadi.SX.sym("multipliers", y.numel())
    total = casadi.dot(weights, values)
    whole, _ = casadi.hessian(total - casadi.dot(multipliers, gaps), casadi.vertcat(x, y))
    slopes = casadi.vertcat(casadi.SX.eye(x.numel()), -casadi.jacobian(gaps, x))
    hessian = casadi.triu2symm(casadi.triu(slopes.T @ (whole @ slopes)))
    definitions = [
        -casadi.substitute(gaps, y, casadi.SX.zeros(y.numel())),
        casadi.gradient(total, y),
    ]
    _, (values, hessian) = casadi.substitute_inplace(
        [y, multipliers], definitions, [values, hessian], False
    )
    return values, hessian


def _derivative(arguments: list[casadi.SX], matrix: casadi.SX) -> Derivative:
    entries = casadi.sparsity_cast(matrix, casadi.Sparsity.dense(matrix.nnz(), 1))
    rows, columns = matrix.sparsity().get_triplet()
    return Derivative(
        casadi.Function("entries", arguments, [entries]),
        np.array(rows, dtype=np.intp),
        np.array(columns, dtype=np.intp),
    )
