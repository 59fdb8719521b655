"""Steps of high order by Richardson extrapolation (Gragg, Bulirsch and Stoer).

See Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, section II.9.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import casadi
from numpy.typing import ArrayLike

from legacy_tools.core.numeric import Array

from .evaluation import ArrayFunction

_SUBSTEPS = (2, 4, 6, 8, 10)
_TOLERANCE = 1e-13
_MOST_HALVINGS = 12


def richardson_weights(substeps: Sequence[int]) -> list[float]:
    """The weights that cancel the leading errors of a symmetric method's results with these
    numbers of substeps. Each result raises the order by 2."""
    return [math.prod(n * n / (n * n - m * m) for m in substeps if m != n) for n in substeps]


class Integrator:
    """Integrates an ODE in steps of order 10, and halves each step whose error is over 1e-13.

    It starts afresh at no cost, so it suits controls that have a corner at every node.
    """

    def __init__(
        self, rates: Callable[[casadi.SX, casadi.SX], casadi.SX], states: int, constants: int
    ) -> None:
        """`rates` takes a column of states and a column of constants."""
        state, given = casadi.SX.sym("state", states), casadi.SX.sym("constants", constants)
        step = casadi.SX.sym("step")
        function = casadi.Function("rates", [state, given], [rates(state, given)])
        first_rate = function(state, given)
        changes = []
        for count in _SUBSTEPS:  # the explicit midpoint rule, on the change of the state
            substep = step / count
            leap, before, change = 2 * substep, casadi.SX.zeros(states), substep * first_rate
            for _ in range(count - 1):
                before, change = change, before + leap * function(state + change, given)
            changes.append(change)
        best = casadi.horzcat(*changes) @ richardson_weights(_SUBSTEPS)
        second_best = casadi.horzcat(*changes[1:]) @ richardson_weights(_SUBSTEPS[1:])
        sizes = 1 + casadi.fabs(state) + casadi.fabs(best)
        error = casadi.norm_2((best - second_best) / sizes)

        self._step = ArrayFunction(
            casadi.Function("step", [state, given, step], [state + best, error])
        )

    def advance(
        self, state: Array, constants: ArrayLike, duration: float, halvings: int = 0
    ) -> Array:
        """The state after this duration. Raises `ArithmeticError` if no step is accurate."""
        later, (error,) = self._step(state, constants, duration)
        if error <= _TOLERANCE:
            return later
        if halvings == _MOST_HALVINGS:
            raise ArithmeticError("the integration does not converge")
        halfway = self.advance(state, constants, duration / 2, halvings + 1)
        return self.advance(halfway, constants, duration / 2, halvings + 1)
