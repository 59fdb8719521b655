"""A small Levenberg-Marquardt solver. Importing SciPy's would take longer than a whole TLE run."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from legacy_tools.core.numeric import Array

_DIFFERENCE_STEP = 1e-9


def length(vector: Array) -> float:
    """The Euclidean norm."""
    return math.hypot(*vector.tolist())


def least_squares(residual_of: Callable[[Array], Array], x: Array, tolerance: float) -> Array:
    """The unknowns near `x` with the shortest residual, or with one shorter than `tolerance`.

    The unknowns must be of order 1 or less. The residual may be infinite where it is undefined.
    """
    residual = residual_of(x)
    damping = 0.0
    for _ in range(40):
        before = length(residual)
        if not tolerance < before < math.inf:
            break
        differences = [residual_of(x + dx) - residual for dx in _DIFFERENCE_STEP * np.eye(len(x))]
        jacobian = np.transpose(differences) / _DIFFERENCE_STEP
        if not np.isfinite(jacobian).all():
            break
        scaling = np.diag(np.linalg.norm(jacobian, axis=0))
        for _ in range(10):
            system = np.vstack([jacobian, damping * scaling])
            step = np.linalg.lstsq(system, np.append(-residual, np.zeros(len(x))))[0]
            trial = residual_of(x + step)
            if length(trial) < before:
                x, residual = x + step, trial
                damping /= 5
                break
            damping = max(4 * damping, 1e-3)
        if length(residual) > (1 - 1e-4) * before:
            break
    return x
