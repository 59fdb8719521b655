"""Geodetic coordinates: exact, or by the original's second-order series in the flattening."""

from __future__ import annotations

import math
from dataclasses import dataclass

import erfa
import numpy as np

from legacy_tools.core.constants import Constants
from legacy_tools.core.numeric import Namespace, Real, evaluate
from legacy_tools.core.orbits.state import split_vectors
from legacy_tools.core.vectors import Vector, angles, direction, norm, scale

from .frames import IAU_EARTH, Earth

_SERIES_FLOOR = 0.9
"""The fraction of the Earth's radius below which the series gives way to the exact solution."""


@dataclass(frozen=True)
class Geodetic:
    """A place over the ellipsoid. Each field is a float, or an array with one entry per place."""

    latitude_rad: Real
    east_longitude_rad: Real
    altitude_km: Real


def ecf_to_geodetic(position_km: Real, earth: Earth = IAU_EARTH) -> Geodetic:
    """The place of an Earth-fixed (x, y, z), or of an array of shape (..., 3).

    Longitude is in [0, 2π). The legacy model's series is good to about 0.15 m above the surface.
    """
    constants = earth.constants

    def formula(xp: Namespace, *position: Real) -> tuple[Real, ...]:
        radius = norm(xp, position)
        xp.require(xp.isfinite(radius), "the position is not a finite number")
        longitude, declination = angles(xp, position)
        latitude, altitude = _exact_place(xp, constants, position)
        if earth.model == "legacy":
            floor = _SERIES_FLOOR * constants.radius_km
            series = _series_place(xp, constants, xp.maximum(radius, floor), declination)
            latitude = xp.where(radius > floor, series[0], latitude)
            altitude = xp.where(radius > floor, series[1], altitude)
        return latitude, longitude, altitude

    return Geodetic(*evaluate(formula, *split_vectors(position_km)))


def _exact_place(xp: Namespace, constants: Constants, position: Vector) -> tuple[Real, Real]:
    """ERFA's latitude, polished by Newton's method since its one step falls short deep down."""
    a, f = constants.radius_km, constants.flattening
    latitude = erfa.gc2gde(a, f, np.stack(position, axis=-1))[1]
    across, z, e2 = xp.hypot(position[0], position[1]), position[2], f * (2 - f)
    for _ in range(6):
        sin, cos = xp.sin(latitude), xp.cos(latitude)
        root = xp.sqrt(1 - e2 * sin * sin)
        altitude = across * cos + z * sin - a * root
        curvature_radius = xp.maximum(altitude + a * (1 - e2) / root**3, 1e-3 * a)
        latitude = (
            latitude + (z * cos - across * sin + a * e2 * sin * cos / root) / curvature_radius
        )
    return latitude + 0.0, altitude


def _series_place(xp: Namespace, constants: Constants, r: Real, dec: Real) -> tuple[Real, Real]:
    a, f = constants.radius_km, constants.flattening
    n = a / r
    latitude = dec + f * n * xp.sin(2 * dec) + f * f * n * (n - 0.25) * xp.sin(4 * dec)
    dip = f * (1 - xp.cos(2 * dec)) / 2 + f * f * (n / 4 - 1 / 16) * (1 - xp.cos(4 * dec))
    return latitude, r - a + a * dip


def geodetic_to_ecf(place: Geodetic, earth: Earth = IAU_EARTH) -> Vector:
    """The Earth-fixed (x, y, z) of a place, in km."""
    a, f = earth.constants.radius_km, earth.constants.flattening

    def formula(xp: Namespace, latitude: Real, longitude: Real, altitude: Real) -> Vector:
        xp.require(xp.isfinite(longitude + altitude), "a coordinate is not a finite number")
        xp.require(abs(latitude) <= math.pi / 2, "the latitude must lie within ±π/2")
        xp.require(
            altitude > -a * (1 - f) ** 2,
            "an altitude of {:.15g} km is at or past the centre of the Earth",
            altitude,
        )
        exact = erfa.gd2gce(a, f, longitude, latitude, altitude).T
        if earth.model == "iau":
            return exact[0], exact[1], exact[2]
        series = _series_position(xp, earth.constants, latitude, longitude, altitude)
        shallow = 1 + altitude / a > _SERIES_FLOOR
        x, y, z = (xp.where(shallow, *pair) for pair in zip(series, exact, strict=True))
        return x, y, z

    x, y, z = evaluate(formula, *vars(place).values())
    return x, y, z


def _series_position(
    xp: Namespace, constants: Constants, lat: Real, longitude: Real, altitude: Real
) -> Vector:
    a, f = constants.radius_km, constants.flattening
    h = 1 + altitude / a
    sin2, sin4 = xp.sin(2 * lat), xp.sin(4 * lat)
    bulge = f * (xp.cos(2 * lat) - 1) / 2 + f * f * (1 / (4 * h) + 1 / 16) * (1 - xp.cos(4 * lat))
    second_order = -sin2 / (2 * h * h) + (1 / (4 * h * h) + 1 / (4 * h)) * sin4
    declination = lat - f * sin2 / h + f * f * second_order
    return scale(a * (h + bulge), direction(xp, longitude, declination))
