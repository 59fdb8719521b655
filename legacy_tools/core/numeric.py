"""Write a formula once, and run it on floats, on NumPy arrays or on CasADi symbols.

A formula takes a `Namespace` of functions, called `xp`, and works on components of type `Real`.
`evaluate` runs it on a user's floats or arrays. Code that knows what it holds passes the namespace
itself: `FLOATS`, `ARRAYS`, or the `casadi` module if the formula has no branch and no check.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Annotated, ForwardRef, Protocol, TypeAlias, TypeVar, cast

from .errors import InputError, LegacyToolsError, warn

if TYPE_CHECKING:
    import numpy as np
    import typing_extensions
    from numpy.typing import NDArray
    from typing_extensions import Self

TAU = math.tau

ROUNDOFF = 1e-13
"""A relative size that the rounding of a 15-digit input can explain."""

BLOCK = 8192
"""Entries per array block: few enough that a formula's temporaries stay in the cache."""

# Through `ARRAYS`, `typing.get_type_hints` finds NumPy, which nothing else here needs to load.
if TYPE_CHECKING:
    Array: TypeAlias = NDArray[np.float64]
    RealArray: TypeAlias = NDArray[np.floating | np.integer]
else:
    Array = Annotated[ForwardRef("ARRAYS.typing.NDArray[ARRAYS.float64]", module=__name__), "lazy"]
    RealArray = Annotated[ForwardRef("ARRAYS.ndarray", module=__name__), "lazy"]

FloatOrArray: TypeAlias = float | Array
Numbers: TypeAlias = Sequence[float] | RealArray
"""What may be given where an array of floats is meant."""
Condition: TypeAlias = "bool | NDArray[np.bool_]"
Wording: TypeAlias = str | Callable[..., str]
"""The reason for a refusal: a format string for the values shown, or a function of them."""

# `Value` is the type of a public record's fields. `State[float]` is one state, `State[Array]` is
# many, and a bare `State` is either. Only type checkers know the default before Python 3.13.
if TYPE_CHECKING:
    Value = typing_extensions.TypeVar(
        "Value", bound=FloatOrArray, default=FloatOrArray, covariant=True
    )
else:
    Value = TypeVar("Value", covariant=True)

Number = TypeVar("Number", bound=FloatOrArray)
"""A float or an array as a function's own argument, where a covariant `Value` is not allowed."""


class Arithmetic(Protocol):
    """The operators that floats, arrays and symbols share. Each of the three mixes with floats."""

    def __add__(self, other: Self | float, /) -> Self: ...
    def __radd__(self, other: float, /) -> Self: ...
    def __sub__(self, other: Self | float, /) -> Self: ...
    def __rsub__(self, other: float, /) -> Self: ...
    def __mul__(self, other: Self | float, /) -> Self: ...
    def __rmul__(self, other: float, /) -> Self: ...
    def __truediv__(self, other: Self | float, /) -> Self: ...
    def __rtruediv__(self, other: float, /) -> Self: ...
    def __mod__(self, other: float, /) -> Self: ...
    def __pow__(self, other: int, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __abs__(self) -> Self: ...
    def __lt__(self, other: Self | float, /) -> Condition: ...
    def __le__(self, other: Self | float, /) -> Condition: ...
    def __gt__(self, other: Self | float, /) -> Condition: ...
    def __ge__(self, other: Self | float, /) -> Condition: ...


Real = TypeVar("Real", bound=Arithmetic)
"""What a formula works on: floats, arrays of floats, or CasADi symbols."""


class Namespace(Protocol):
    """The functions that a formula may call. All but `require` are as in NumPy."""

    def fabs(self, x: Real, /) -> Real: ...
    def sqrt(self, x: Real, /) -> Real: ...
    def exp(self, x: Real, /) -> Real: ...
    def log(self, x: Real, /) -> Real: ...
    def sin(self, x: Real, /) -> Real: ...
    def cos(self, x: Real, /) -> Real: ...
    def tan(self, x: Real, /) -> Real: ...
    def asin(self, x: Real, /) -> Real: ...
    def acos(self, x: Real, /) -> Real: ...
    def atan(self, x: Real, /) -> Real: ...
    def sinh(self, x: Real, /) -> Real: ...
    def cosh(self, x: Real, /) -> Real: ...
    def tanh(self, x: Real, /) -> Real: ...
    def asinh(self, x: Real, /) -> Real: ...
    def floor(self, x: Real, /) -> Real: ...
    def rint(self, x: Real, /) -> Real: ...
    def pow(self, x: Real, exponent: float, /) -> Real: ...
    def atan2(self, y: Real | float, x: Real | float, /) -> Real: ...
    def hypot(self, x: Real, y: Real, /) -> Real: ...
    def copysign(self, size: Real | float, sign: Real, /) -> Real: ...
    def fmin(self, x: Real, y: Real | float, /) -> Real: ...
    def minimum(self, x: Real, y: Real | float, /) -> Real: ...
    def maximum(self, x: Real, y: Real | float, /) -> Real: ...
    def isfinite(self, x: Arithmetic, /) -> Condition: ...
    def isinf(self, x: Arithmetic, /) -> Condition: ...
    def logical_not(self, condition: Condition, /) -> Condition: ...
    def all(self, condition: Condition, /) -> bool: ...
    def any(self, condition: Condition, /) -> bool: ...
    def where(self, condition: Condition, yes: Real | float, no: Real | float, /) -> Real: ...

    def require(
        self,
        holds: Condition,
        message: Wording,
        *values: Arithmetic,
        error: type[LegacyToolsError] = InputError,
    ) -> None:
        """Refuse with `error` wherever the condition fails. `values` fill the message's fields."""


def constant(number: float, like: Real) -> Real:
    """`number` itself, typed to stand among values of the same kind as `like`."""
    return cast("Real", number)


def _worded(message: Wording, values: Sequence[float]) -> str:
    return message.format(*values) if isinstance(message, str) else message(*values)


class _Floats:
    """The functions of `math`, with the few that only NumPy has."""

    minimum = fmin = staticmethod(min)
    maximum = staticmethod(max)
    logical_not = staticmethod(operator.not_)
    rint = staticmethod(round)
    all = any = staticmethod(bool)

    def __getattr__(self, name: str) -> object:
        function = getattr(math, name)
        setattr(self, name, function)  # the next look-up does not come here
        return function

    @staticmethod
    def where(condition: bool, yes: float, no: float) -> float:
        return yes if condition else no

    @staticmethod
    def require(
        holds: bool, message: Wording, *values: float, error: type[LegacyToolsError] = InputError
    ) -> None:
        if not holds:
            raise error(_worded(message, values))


class Refusals:
    """The entries of an array that fail a check, each with the first reason found against it."""

    def __init__(self) -> None:
        self._found: dict[int, tuple[type[LegacyToolsError], str]] = {}

    def add(self, index: int, reason: str, error: type[LegacyToolsError] = InputError) -> None:
        """Refuse the entry at a flat index."""
        self._found.setdefault(index, (error, reason))

    def add_failures(
        self,
        holds: Condition,
        message: Wording,
        values: Sequence[FloatOrArray],
        error: type[LegacyToolsError],
        first_index: int = 0,
    ) -> None:
        """Refuse each entry for which `holds` is false. `values` fill the message's fields."""
        import numpy as np

        if np.all(holds):
            return
        passed, *columns = (np.ravel(each) for each in np.broadcast_arrays(holds, *values))
        failed = np.flatnonzero(~passed)
        shown = [column[failed].tolist() for column in columns]
        for index, *row in zip(failed.tolist(), *shown, strict=True):
            self.add(first_index + index, _worded(message, row), error)

    def raise_if_any(self) -> None:
        """Raise the first refused entry's error, with the `indices` and `reasons` of them all."""
        if not self._found:
            return
        indices = sorted(self._found)
        error, reason = self._found[indices[0]]
        refusal = error(f"{reason} (at index {indices[0]})")
        refusal.indices = indices
        refusal.reasons = [self._found[index][1] for index in indices]
        raise refusal


class _Arrays:
    """The functions of NumPy, which loads on first use. A failed check raises at once."""

    def __getattr__(self, name: str) -> object:
        import numpy

        return getattr(numpy, name)

    def require(
        self,
        holds: Condition,
        message: Wording,
        *values: FloatOrArray,
        error: type[LegacyToolsError] = InputError,
    ) -> None:
        if not getattr(holds, "ndim", 0):
            _Floats.require(bool(holds), message, *map(float, values), error=error)
            return
        refusals = Refusals()
        refusals.add_failures(holds, message, values, error)
        refusals.raise_if_any()


class _Block(_Arrays):
    """NumPy for one block of an array. Failed checks are collected, and the formula goes on."""

    def __init__(self, refusals: Refusals, first_index: int) -> None:
        self._refusals = refusals
        self._first_index = first_index

    def require(
        self,
        holds: Condition,
        message: Wording,
        *values: FloatOrArray,
        error: type[LegacyToolsError] = InputError,
    ) -> None:
        self._refusals.add_failures(holds, message, values, error, self._first_index)


FLOATS = cast("Namespace", _Floats())
"""The namespace for floats. It does not load NumPy."""

ARRAYS = cast("Namespace", _Arrays())
"""The namespace for NumPy arrays, alone or mixed with floats."""

Formula: TypeAlias = Callable[..., Sequence[Arithmetic]]
"""A function of a namespace and some components, which returns the components of its result."""


def evaluate(formula: Formula, *arguments: Value | float) -> Sequence[Value]:
    """The formula's results: floats for floats, and else arrays of the arguments' common shape.

    On arrays, one error reports every entry that the formula refuses.
    """
    for argument in arguments:
        if not isinstance(argument, (float, int)):
            return cast("Sequence[Value]", _evaluate_arrays(formula, arguments))
    return cast("Sequence[Value]", formula(FLOATS, *arguments))


def _evaluate_arrays(formula: Formula, arguments: Sequence[FloatOrArray]) -> list[Array]:
    import numpy as np

    arrays = broadcast(*arguments)
    shape, size = arrays[0].shape, arrays[0].size
    columns = [array.reshape(-1) for array in arrays]
    results: list[Array] = []
    refusals = Refusals()
    with np.errstate(all="ignore"):  # refused entries and discarded branches are computed too
        for start in range(0, max(size, 1), BLOCK):
            rows = slice(start, start + BLOCK)
            block = [np.ascontiguousarray(column[rows]) for column in columns]
            values = formula(_Block(refusals, start), *block)
            if not results:
                results = [np.empty(size) for _ in values]
            for result, value in zip(results, values, strict=True):
                result[rows] = cast("FloatOrArray", value)
    refusals.raise_if_any()
    return [result.reshape(shape)[()] for result in results]


def broadcast(*values: FloatOrArray) -> Sequence[Array]:
    """The values as arrays of floats that all have the same shape."""
    import numpy as np

    require_plain(*values)
    try:
        return np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values))
    except (TypeError, ValueError) as error:
        raise InputError(f"expected numbers, or arrays of matching shape: {error}") from None


def require_plain(*values: object) -> None:
    """Refuse what would lose its meaning as floats: a unit, a mask, a duration or a date."""
    for value in values:
        if isinstance(value, (list, tuple)):
            if not set(map(type, value)) <= {float, int}:
                require_plain(*value)
        elif not isinstance(value, (float, int)) and (fault := _why_not_plain(value)):
            raise InputError(f"expected plain numbers in km, s and rad, found {fault}")


def _why_not_plain(value: object) -> str | None:
    """Known by their attributes, so that the types of any library count, and none is imported."""
    kind = getattr(getattr(value, "dtype", None), "kind", "")
    if kind == "m" or hasattr(value, "total_seconds"):
        return "a duration: divide it by one second, as in dt / np.timedelta64(1, 's')"
    if kind == "M" or hasattr(value, "isoformat"):
        return "a date: make an Epoch of it with Epoch.from_isoformat"
    if kind == "c" or isinstance(value, complex):
        return "complex ones"
    for attribute in ("unit", "units"):
        if (unit := getattr(value, attribute, None)) is not None:
            return f'a quantity with the unit "{unit}": convert it, as in q.to_value("km")'
    mask = getattr(value, "mask", None)
    if mask is not None and not callable(mask) and ARRAYS.any(mask):
        return "masked entries: leave them out"
    return None


def float_or_array(value: FloatOrArray) -> FloatOrArray:
    """An array as it is, and a single value as a plain float, though NumPy computed it."""
    return value if getattr(value, "ndim", 0) else float(value)


def warn_where(doubtful: Condition, message: str, *values: FloatOrArray) -> None:
    """Warn of the entries that are in doubt, once for each wording that `values` give."""
    if doubtful is False:
        return
    import numpy as np

    if not np.any(doubtful):
        return
    mask, *columns = np.broadcast_arrays(doubtful, *values)
    indices = np.flatnonzero(mask)
    shown = [column.ravel()[indices].tolist() for column in columns]
    by_values: dict[tuple[float, ...], list[int]] = {}
    for index, *row in zip(indices.tolist(), *shown, strict=True):
        by_values.setdefault(tuple(row), []).append(index)
    for key, entries in by_values.items():
        warn(message.format(*key), entries if mask.ndim else ())


def is_single(*values: object) -> bool:
    """Whether none of the values is an array or a sequence."""
    return not any(getattr(each, "ndim", 0) or isinstance(each, (list, tuple)) for each in values)


def require_single(what: str, *values: object) -> None:
    """Refuse arrays, for a function named `what` that takes none."""
    require_plain(*values)
    if not is_single(*values):
        raise InputError(f"{what} takes single values, and no arrays")


def wrap(angle_rad: Real) -> Real:
    """An angle in [-2π, 2π] brought into [0, 2π). Round-off short of a full turn gives 0."""
    turned = angle_rad + TAU * _one_if(angle_rad < 0)
    return turned * _one_if(turned < TAU - 1e-14)


def _one_if(condition: Condition) -> float:
    """The condition as a factor: in arithmetic, true counts as 1 and false as 0."""
    return cast("float", condition)


def wrap_any(angle_rad: Real) -> Real:
    """Any angle brought into [0, 2π)."""
    return wrap(angle_rad % TAU)


def centred(angle_rad: Real) -> Real:
    """Any angle brought into [-π, π)."""
    return (angle_rad + math.pi) % TAU - math.pi
