"""The state vector, and the two-body integrals that every conversion starts from."""

from __future__ import annotations

import math
from dataclasses import dataclass

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import ROUNDOFF, Namespace, Real
from legacy_tools.core.vectors import Vector, combine, cross, dot, norm


@dataclass(frozen=True)
class State:
    """A position and a velocity. Each field is a float, or an array with one entry per state."""

    rx_km: Real
    ry_km: Real
    rz_km: Real
    vx_km_s: Real
    vy_km_s: Real
    vz_km_s: Real

    @classmethod
    def from_vectors(cls, position_km: Real, velocity_km_s: Real) -> State:
        """From two sequences of three numbers, or two arrays of shape (..., 3)."""
        return cls(*split_vectors(position_km), *split_vectors(velocity_km_s))

    @property
    def position_km(self) -> Vector:
        return self.rx_km, self.ry_km, self.rz_km

    @property
    def velocity_km_s(self) -> Vector:
        return self.vx_km_s, self.vy_km_s, self.vz_km_s


def split_vectors(vectors: Real) -> Vector:
    """The x, y and z of an array of shape (..., 3). A tuple of arrays is those three already."""
    import numpy as np

    if isinstance(vectors, tuple) and any(isinstance(part, np.ndarray) for part in vectors):
        vectors = np.stack(np.broadcast_arrays(*vectors), axis=-1)
    array = np.asarray(vectors, dtype=float)
    if array.shape[-1:] != (3,):
        raise InputError(f"expected vectors of shape (..., 3), found shape {array.shape}")
    x, y, z = array.tolist() if array.ndim == 1 else np.moveaxis(array, -1, 0)
    return x, y, z


def components(state: State) -> tuple[Real, ...]:
    return state.position_km + state.velocity_km_s


class Orbit:
    """What a state says of its conic. Branch-free, so it takes symbols too."""

    def __init__(self, xp: Namespace, mu: Real, position: Vector, velocity: Vector) -> None:
        self.mu, self.position, self.velocity = mu, position, velocity
        self.radius, self.speed = norm(xp, position), norm(xp, velocity)
        self.r_dot_v = dot(position, velocity)
        self.momentum = cross(position, velocity)
        self.momentum_squared = dot(self.momentum, self.momentum)
        self.semiparameter = self.momentum_squared / mu

    def c3(self) -> Real:
        """Twice the specific energy. The manual's last digit depends on this order of work."""
        return self.speed * self.speed - 2 * self.mu / self.radius

    def eccentricity_vector(self) -> Vector:
        swept = cross(self.velocity, self.momentum)
        return combine(1 / self.mu, swept, -1 / self.radius, self.position)


def require_mu(xp: Namespace, mu: Real) -> None:
    xp.require((mu > 0) & (mu < math.inf), "mu must be above 0, not {:.15g}", mu)


def checked_orbit(xp: Namespace, mu: Real, *state: Real) -> Orbit:
    """The orbit of a state's six components, refusing those that have no plane."""
    require_mu(xp, mu)
    orbit = Orbit(xp, mu, state[:3], state[3:])
    size = orbit.radius * orbit.speed
    xp.require(size < 1e100, "the state vector holds a value that is not a finite number")
    xp.require(orbit.radius > 0, "the position is zero, so there is no orbit")
    xp.require(
        orbit.momentum_squared > (ROUNDOFF * size) ** 2,
        "the velocity is zero or parallel to the position, so the orbit has no plane",
    )
    return orbit
