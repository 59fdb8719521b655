"""Flight path coordinates: a state in spherical form, in whichever frame it is given."""

from __future__ import annotations

import math
from dataclasses import dataclass

from legacy_tools.core.numeric import ROUNDOFF, Namespace, Real, evaluate
from legacy_tools.core.vectors import (
    add,
    angles,
    combine,
    direction,
    dot,
    east_and_north,
    norm,
    scale,
)

from .state import State, components


@dataclass(frozen=True)
class FlightPath:
    """Azimuth runs clockwise from north; the flight path angle is positive upwards."""

    east_longitude_rad: Real
    declination_rad: Real
    flight_path_angle_rad: Real
    azimuth_rad: Real
    radius_km: Real
    speed_km_s: Real


def state_to_flight_path(state: State) -> FlightPath:
    """Relative coordinates for an Earth-fixed state. An angle that is undefined is 0."""
    return FlightPath(*evaluate(_flight_path, *components(state)))


def _flight_path(xp: Namespace, *state: Real) -> tuple[Real, ...]:
    position, velocity = state[:3], state[3:]
    radius, speed = norm(xp, position), norm(xp, velocity)
    xp.require(xp.isfinite(radius + speed), "the state vector holds a value that is not finite")
    xp.require(radius > 0, "the position is zero, so it has no direction")
    longitude, declination = angles(xp, position)
    east, north = east_and_north(xp, longitude, declination)
    local = (dot(velocity, north), dot(velocity, east), dot(velocity, position) / radius)
    azimuth, climb = angles(xp, local)
    azimuth = xp.where(xp.hypot(local[0], local[1]) > ROUNDOFF * speed, azimuth, 0.0)
    return longitude, declination, climb, azimuth, radius, speed


def flight_path_to_state(path: FlightPath) -> State:
    """The state, in the frame that the coordinates are relative to."""
    return State(*evaluate(_state, *vars(path).values()))


def _state(xp: Namespace, *path: Real) -> tuple[Real, ...]:
    longitude, declination, climb, azimuth, radius, speed = path
    xp.require(xp.isfinite(sum(path)), "a coordinate is not a finite number")
    xp.require((radius > 0) & (speed >= 0), "the radius must be above 0, and the speed 0 or more")
    xp.require(
        (abs(declination) <= math.pi / 2) & (abs(climb) <= math.pi / 2),
        "the declination and the flight path angle must lie within ±π/2",
    )
    up = direction(xp, longitude, declination)
    east, north = east_and_north(xp, longitude, declination)
    northward, eastward, upward = scale(speed, direction(xp, azimuth, climb))
    return scale(radius, up) + add(combine(northward, north, eastward, east), scale(upward, up))
