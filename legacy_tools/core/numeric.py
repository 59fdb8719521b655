"""Run one formula on floats or on NumPy arrays.

A formula takes a namespace `xp` first and works by components. `evaluate` gives it `FLOATS`
or, block by block, NumPy. The optimiser gives the branch-free ones `casadi`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from .errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Array: TypeAlias = "NDArray[np.float64]"
FloatOrArray: TypeAlias = "float | NDArray[np.float64]"

Real: TypeAlias = Any
"""A float, a NumPy array of floats, or a CasADi symbol."""

Namespace: TypeAlias = Any
Formula: TypeAlias = Callable[..., Sequence[Real]]

TAU = math.tau

ROUNDOFF = 1e-13
"""A relative size that the rounding of a 15-digit input can explain."""

BLOCK = 8192
"""Elements per array block: small enough that a formula's temporaries stay in the cache."""


class _Floats:
    """`math`, with the few NumPy names that it lacks."""

    def __init__(self) -> None:
        vars(self).update((name, f) for name, f in vars(math).items() if callable(f))
        self.minimum, self.maximum, self.all = min, max, bool

    @staticmethod
    def where(condition: bool, if_true: float, if_false: float) -> float:
        return if_true if condition else if_false

    @staticmethod
    def require(
        holds: bool, message: str, *values: float, error: type[InputError] = InputError
    ) -> None:
        """Raise `error`, with `values` put into the message, unless the condition holds."""
        if not holds:
            raise error(message.format(*values))


FLOATS: Namespace = _Floats()


class _Block:
    """NumPy, for the block of an array that begins at `start`."""

    def __init__(self, start: int, size: int) -> None:
        import numpy

        self._numpy, self._start, self._size = numpy, start, size

    def __getattr__(self, name: str) -> Any:
        return getattr(self._numpy, name)

    def require(
        self, holds: Real, message: str, *values: Real, error: type[InputError] = InputError
    ) -> None:
        if self.all(holds):
            return
        failed = self.flatnonzero(~self.broadcast_to(holds, self._size))
        shown = [self.broadcast_to(value, self._size)[failed[0]] for value in values]
        refusal = error(f"{message.format(*shown)} (at index {self._start + failed[0]})")
        vars(refusal)["_indices"] = self._start + failed
        raise refusal


def refused_indices(error: InputError) -> Sequence[int]:
    """The flat indices, within one block, for which `evaluate` raised this error."""
    indices: Sequence[int] = vars(error)["_indices"]
    return indices


def evaluate(formula: Formula, *arguments: Real) -> Sequence[Real]:
    """Floats for floats, without importing NumPy; else arrays of the arguments' common shape."""
    for argument in arguments:
        if not isinstance(argument, (float, int)):
            return _evaluate_arrays(formula, arguments)
    return formula(FLOATS, *arguments)


def _evaluate_arrays(formula: Formula, arguments: Sequence[Real]) -> Sequence[Real]:
    import numpy as np

    try:
        arrays = np.broadcast_arrays(*(np.asarray(each, dtype=float) for each in arguments))
    except (TypeError, ValueError) as error:
        raise InputError(f"expected numbers, or arrays of matching shape: {error}") from None
    shape, size = arrays[0].shape, arrays[0].size
    columns = [array.reshape(-1) for array in arrays]
    results: list[Any] = []
    with np.errstate(all="ignore"):  # `where` also computes the branch that it discards
        for start in range(0, max(size, 1), BLOCK):
            block = [np.ascontiguousarray(column[start : start + BLOCK]) for column in columns]
            values = formula(_Block(start, len(block[0])), *block)
            results = results or [np.empty(size) for _ in values]
            for result, value in zip(results, values, strict=True):
                result[start : start + BLOCK] = value
    return [result.reshape(shape)[()] for result in results]


def require_single(what: str, *values: Real) -> None:
    if any(getattr(value, "ndim", 0) or isinstance(value, (list, tuple)) for value in values):
        raise InputError(f"{what} takes single values, and no arrays")


def wrap(angle_rad: Real) -> Real:
    """An angle in [-2π, 2π] brought into [0, 2π). Round-off short of a full turn gives 0."""
    turned = angle_rad + TAU * (angle_rad < 0)
    return turned * (turned < TAU - 1e-14)


def wrap_any(angle_rad: Real) -> Real:
    """Any angle brought into [0, 2π)."""
    return wrap(angle_rad % TAU)


def centred(angle_rad: Real) -> Real:
    """Any angle brought into [-π, π)."""
    return (angle_rad + math.pi) % TAU - math.pi
