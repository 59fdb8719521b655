"""Flight path coordinates: a state in spherical form, in whichever frame it is given."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Generic

from legacy_tools.core.numeric import ROUNDOFF, Namespace, Real, Value, evaluate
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

from .state import Components, State, components, position_and_velocity


@dataclass(frozen=True)
class FlightPath(Generic[Value]):
    """Azimuth runs clockwise from north; the flight path angle is positive upwards."""

    east_longitude_rad: Value
    declination_rad: Value
    flight_path_angle_rad: Value
    azimuth_rad: Value
    radius_km: Value
    speed_km_s: Value


def state_to_flight_path(state: State[Value]) -> FlightPath[Value]:
    """The spherical coordinates of a state, in its own frame. An angle that is undefined is 0."""
    return FlightPath(*evaluate(_flight_path, *components(state)))


def _flight_path(xp: Namespace, *state: Real) -> tuple[Real, ...]:
    """The fields of `FlightPath`, in rad, km and km/s."""
    position, velocity = position_and_velocity(state)
    radius, speed = norm(xp, position), norm(xp, velocity)
    xp.require(xp.isfinite(radius + speed), "the state vector holds a value that is not finite")
    xp.require(radius > 0, "the position is zero, so it has no direction")
    longitude, declination = angles(xp, position)
    east, north = east_and_north(xp, longitude, declination)
    northward, eastward = dot(velocity, north), dot(velocity, east)
    upward = dot(velocity, position) / radius
    azimuth, flight_path_angle = angles(xp, (northward, eastward, upward))
    azimuth = xp.where(xp.hypot(northward, eastward) > ROUNDOFF * speed, azimuth, 0.0)
    return longitude, declination, flight_path_angle, azimuth, radius, speed


def flight_path_to_state(path: FlightPath[Value]) -> State[Value]:
    """The state, in the frame that the coordinates are relative to."""
    state = evaluate(
        _state,
        path.east_longitude_rad,
        path.declination_rad,
        path.flight_path_angle_rad,
        path.azimuth_rad,
        path.radius_km,
        path.speed_km_s,
    )
    return State(*state)


def _state(
    xp: Namespace,
    longitude: Real,
    declination: Real,
    flight_path_angle: Real,
    azimuth: Real,
    radius: Real,
    speed: Real,
) -> Components[Real]:
    """The position in km and the velocity in km/s."""
    xp.require(
        xp.isfinite(longitude + declination + flight_path_angle + azimuth + radius + speed),
        "a coordinate is not a finite number",
    )
    xp.require((radius > 0) & (speed >= 0), "the radius must be above 0, and the speed 0 or more")
    xp.require(
        (abs(declination) <= math.pi / 2) & (abs(flight_path_angle) <= math.pi / 2),
        "the declination and the flight path angle must lie within ±π/2",
    )
    up = direction(xp, longitude, declination)
    east, north = east_and_north(xp, longitude, declination)
    northward, eastward, upward = scale(speed, direction(xp, azimuth, flight_path_angle))
    return scale(radius, up) + add(combine(northward, north, eastward, east), scale(upward, up))
