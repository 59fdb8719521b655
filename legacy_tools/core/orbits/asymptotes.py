"""The outgoing asymptote of a hyperbola: C3, RLA and DLA."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Generic, cast

from legacy_tools.core.errors import NotHyperbolicError
from legacy_tools.core.numeric import ROUNDOFF, Namespace, Real, Value, evaluate
from legacy_tools.core.vectors import Vector, angles, combine, cross

from .state import Orbit, State, checked_orbit, components


@dataclass(frozen=True)
class Asymptote(Generic[Value]):
    """Twice the specific energy, and the right ascension and declination of departure.

    As a departure's target, it may have a C3 of 0 or less. The direction is then the apogee's.
    """

    c3_km2_s2: Value
    rla_rad: Value
    dla_rad: Value

    @property
    def v_infinity_km_s(self) -> Value:
        """The speed that is left far from the body, which is the root of C3. NaN below 0."""
        c3 = self.c3_km2_s2
        if isinstance(c3, int | float):
            return cast("Value", c3**0.5 if c3 >= 0 else math.nan)
        return cast("Value", c3**0.5)


def asymptote(state: State[Value], mu_km3_s2: Value | float) -> Asymptote[Value]:
    """The outgoing asymptote in the state's frame: RLA in [0, 2π), DLA in [-π/2, π/2].

    Raises `NotHyperbolicError` for an ellipse or a parabola.
    """
    return Asymptote(*evaluate(_asymptote, mu_km3_s2, *components(state)))


def _asymptote(xp: Namespace, mu: Real, *state: Real) -> tuple[Real, Real, Real]:
    """C3 in km²/s², and RLA and DLA in rad."""
    orbit = checked_orbit(xp, mu, *state)
    c3 = hyperbolic_c3(xp, orbit)
    rla, dla = angles(xp, asymptote_direction(orbit, xp.sqrt(c3)))
    return c3, rla, dla


def hyperbolic_c3(xp: Namespace, orbit: Orbit[Real]) -> Real:
    """The C3 of an orbit, in km²/s². An orbit that is no hyperbola is refused."""
    c3 = orbit.c3()
    xp.require(
        c3 * orbit.radius > ROUNDOFF * orbit.mu,
        "orbit is not hyperbolic (C3 = {:.15g} km^2/s^2)",
        c3,
        error=NotHyperbolicError,
    )
    return c3


def asymptote_direction(orbit: Orbit[Real], v_infinity: Real | float) -> Vector[Real]:
    """The unit vector towards the outgoing asymptote; with -v∞, towards the incoming one.

    The optimiser passes its target's v∞, which keeps this smooth while the orbit is an ellipse.
    """
    e = orbit.eccentricity_vector()
    # hyperbola manual: s = (√C3 / μ h × e - e) / (1 + C3 p / μ), whose denominator is e²
    inverse_e2 = 1 / (1 + v_infinity * v_infinity * orbit.semiparameter / orbit.mu)
    return combine(inverse_e2 * v_infinity / orbit.mu, cross(orbit.momentum, e), -inverse_e2, e)
