"""The state vector, and the two-body integrals that every conversion starts from."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeAlias, overload

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import (
    ROUNDOFF,
    Array,
    FloatOrArray,
    Namespace,
    Real,
    RealArray,
    Value,
    require_plain,
)
from legacy_tools.core.vectors import Vector, combine, cross, dot, norm

Components: TypeAlias = tuple[Real, Real, Real, Real, Real, Real]
"""The three components of a position, followed by those of a velocity."""

VectorsLike: TypeAlias = Sequence[FloatOrArray] | Sequence[Sequence[float]] | RealArray
"""Three numbers, an array of shape (..., 3), or a tuple of x, y and z arrays."""


@dataclass(frozen=True)
class State(Generic[Value]):
    """A position and a velocity. Each field is a float, or an array with one entry per state."""

    rx_km: Value
    ry_km: Value
    rz_km: Value
    vx_km_s: Value
    vy_km_s: Value
    vz_km_s: Value

    @overload
    @classmethod
    def from_vectors(
        cls, position_km: Sequence[float], velocity_km_s: Sequence[float]
    ) -> State[float]: ...

    @overload
    @classmethod
    def from_vectors(cls, position_km: VectorsLike, velocity_km_s: VectorsLike) -> State: ...

    @classmethod
    def from_vectors(cls, position_km: VectorsLike, velocity_km_s: VectorsLike) -> State:
        """The state of two sequences of three numbers, or of two arrays of shape (..., 3)."""
        return State(*split_vectors(position_km), *split_vectors(velocity_km_s))

    @property
    def position_km(self) -> Vector[Value]:
        """The position's x, y and z."""
        return self.rx_km, self.ry_km, self.rz_km

    @property
    def velocity_km_s(self) -> Vector[Value]:
        """The velocity's x, y and z."""
        return self.vx_km_s, self.vy_km_s, self.vz_km_s


def split_vectors(vectors: VectorsLike) -> Vector[FloatOrArray]:
    """The x, y and z of an array of shape (..., 3). A tuple of arrays is those three already."""
    import numpy as np

    require_plain(vectors)
    try:
        if isinstance(vectors, tuple) and any(isinstance(part, np.ndarray) for part in vectors):
            vectors = np.stack(np.broadcast_arrays(*vectors), axis=-1)
        array: Array = np.asarray(vectors, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"expected vectors of three numbers: {error}") from None
    if array.shape[-1:] != (3,):
        raise InputError(f"expected vectors of shape (..., 3), found shape {array.shape}")
    x, y, z = array.tolist() if array.ndim == 1 else np.moveaxis(array, -1, 0)
    return x, y, z


def components(state: State[Value]) -> Components[Value]:
    """The six fields of a state, in km and km/s."""
    return state.position_km + state.velocity_km_s


def position_and_velocity(state: Sequence[Real]) -> tuple[Vector[Real], Vector[Real]]:
    """The two vectors that a state's six components make up."""
    x, y, z, vx, vy, vz = state
    return (x, y, z), (vx, vy, vz)


class Orbit(Generic[Real]):
    """What a state says of its conic, in the units of the state. It takes symbols too."""

    def __init__(
        self, xp: Namespace, mu: Real | float, position: Vector[Real], velocity: Vector[Real]
    ) -> None:
        self._xp = xp
        self.mu = mu
        self.position = position
        self.velocity = velocity
        self.radius = norm(xp, position)
        self.speed = norm(xp, velocity)
        self.r_dot_v = dot(position, velocity)
        self.momentum = cross(position, velocity)
        self.momentum_squared = dot(self.momentum, self.momentum)
        self.semiparameter = self.momentum_squared / mu

    def c3(self) -> Real:
        """Twice the specific energy. The manual's last digit depends on this order of work."""
        return self.speed * self.speed - 2 * self.mu / self.radius

    def eccentricity_vector(self) -> Vector[Real]:
        """The vector towards periapsis whose length is the eccentricity: v × h / μ - r / |r|."""
        v_cross_h = cross(self.velocity, self.momentum)
        return combine(1 / self.mu, v_cross_h, -1 / self.radius, self.position)

    def periapsis(self) -> Real:
        """The radius of periapsis."""
        return self.semiparameter / (1 + norm(self._xp, self.eccentricity_vector()))


def require_mu(xp: Namespace, mu: Real) -> None:
    """Refuse a gravitational parameter that is not a positive, finite number."""
    xp.require((mu > 0) & (mu < math.inf), "mu must be above 0, not {:.15g}", mu)


def checked_orbit(xp: Namespace, mu: Real, *state: Real) -> Orbit[Real]:
    """The orbit of a state's six components. A state that has no orbit plane is refused."""
    require_mu(xp, mu)
    orbit = Orbit(xp, mu, *position_and_velocity(state))
    size = orbit.radius * orbit.speed
    xp.require(size < 1e100, "the state vector holds a value that is not a finite number")
    xp.require(orbit.radius > 0, "the position is zero, so there is no orbit")
    xp.require(
        orbit.momentum_squared > (ROUNDOFF * size) ** 2,
        "the velocity is zero or parallel to the position, so the orbit has no plane",
    )
    return orbit
