"""Evaluate CasADi's functions on NumPy arrays, without the cost of converting to its own type."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import casadi
import numpy as np
from numpy.typing import ArrayLike

from legacy_tools.core.numeric import Array

_MOST_ROWS_AT_ONCE = 512


class ArrayFunction:
    """A function whose arguments and results are flat arrays of their nonzero entries."""

    def __init__(self, function: casadi.Function) -> None:
        self._function = function  # the buffer does not keep it alive
        self._arguments = [np.zeros(function.nnz_in(n)) for n in range(function.n_in())]
        self._results = [np.zeros(function.nnz_out(n)) for n in range(function.n_out())]
        self._buffer, self._evaluate = function.buffer()
        for number, argument in enumerate(self._arguments):
            self._buffer.set_arg(number, argument.data)
        for number, result in enumerate(self._results):
            self._buffer.set_res(number, result.data)

    def __call__(self, *arguments: ArrayLike) -> list[Array]:
        for own, given in zip(self._arguments, arguments, strict=True):
            own[:] = given
        self._evaluate()
        return [result.copy() for result in self._results]


class RowFunction:
    """A formula of one column of symbols, which is applied to each row of a table.

    `symbolic` is the same formula for other symbols.
    """

    def __init__(self, formula: Callable[[casadi.SX], Sequence[casadi.SX]], columns: int) -> None:
        row = casadi.SX.sym("row", columns)
        values = casadi.densify(casadi.vertcat(*formula(row)))
        self.symbolic = casadi.Function("row_function", [row], [values])
        self._size = values.numel()
        self._by_count: dict[int, ArrayFunction] = {}

    def __call__(self, table: Array) -> Array:
        """A row of results for each row of the table."""
        count = len(table)
        if count > _MOST_ROWS_AT_ONCE:
            starts = range(0, count, _MOST_ROWS_AT_ONCE)
            return np.vstack([self(table[start : start + _MOST_ROWS_AT_ONCE]) for start in starts])
        if count == 0:
            return np.empty((0, self._size))
        if count not in self._by_count:
            self._by_count[count] = ArrayFunction(self.symbolic.map(count))
        (values,) = self._by_count[count](table.ravel())
        return values.reshape(count, self._size)
