"""Geodetic coordinates: exact, or by the original's second-order series in the flattening."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, overload

import erfa
import numpy as np

from legacy_tools.core.constants import Constants
from legacy_tools.core.numeric import Namespace, Real, Value, evaluate
from legacy_tools.core.orbits.state import VectorsLike, split_vectors
from legacy_tools.core.vectors import Vector, angles, direction, norm, scale

from .frames import IAU_EARTH, Earth

_SERIES_FLOOR = 0.9
"""The fraction of the Earth's radius below which the series gives way to the exact solution."""


@dataclass(frozen=True)
class Geodetic(Generic[Value]):
    """A place over the ellipsoid. Each field is a float, or an array with one entry per place."""

    latitude_rad: Value
    east_longitude_rad: Value
    altitude_km: Value


@overload
def ecf_to_geodetic(position_km: Sequence[float], earth: Earth = IAU_EARTH) -> Geodetic[float]: ...
@overload
def ecf_to_geodetic(position_km: Vector[Value], earth: Earth = IAU_EARTH) -> Geodetic[Value]: ...
@overload
def ecf_to_geodetic(position_km: VectorsLike, earth: Earth = IAU_EARTH) -> Geodetic: ...
def ecf_to_geodetic(position_km: VectorsLike, earth: Earth = IAU_EARTH) -> Geodetic:
    """The place of an Earth-fixed (x, y, z), or of an array of shape (..., 3).

    Longitude is in [0, 2π). The legacy model's series is good to about 0.15 m above the surface.
    """

    def formula(xp: Namespace, x: Real, y: Real, z: Real) -> tuple[Real, Real, Real]:
        xp.require(xp.isfinite(norm(xp, (x, y, z))), "the position is not a finite number")
        return geodetic_place(xp, earth, (x, y, z))

    return Geodetic(*evaluate(formula, *split_vectors(position_km)))


def geodetic_place(xp: Namespace, earth: Earth, position: Vector[Real]) -> tuple[Real, Real, Real]:
    """The latitude and east longitude in rad, and the altitude in km, by the Earth's model."""
    longitude, declination = angles(xp, position)
    latitude, altitude = _exact_place(xp, earth.constants, position)
    if earth.model == "legacy":
        radius = norm(xp, position)
        floor = _SERIES_FLOOR * earth.constants.radius_km
        series_latitude, series_altitude = _series_place(
            xp, earth.constants, xp.maximum(radius, floor), declination
        )
        latitude = xp.where(radius > floor, series_latitude, latitude)
        altitude = xp.where(radius > floor, series_altitude, altitude)
    return latitude, longitude, altitude


def _exact_place(xp: Namespace, constants: Constants, position: Vector[Real]) -> tuple[Real, Real]:
    """The latitude in rad and the altitude in km.

    ERFA's latitude is polished by Newton's method, since its one step falls short deep down.
    """
    a, f = constants.radius_km, constants.flattening
    e2 = f * (2 - f)
    x, y, z = position
    from_axis = xp.hypot(x, y)
    latitude: Real = erfa.ufunc.gc2gde(a, f, np.transpose(np.array(position)))[1]
    for _ in range(6):
        sin, cos = xp.sin(latitude), xp.cos(latitude)
        root = xp.sqrt(1 - e2 * sin * sin)
        altitude = from_axis * cos + z * sin - a * root
        curvature_radius = xp.maximum(altitude + a * (1 - e2) / root**3, 1e-3 * a)
        northward_miss = z * cos - from_axis * sin + a * e2 * sin * cos / root
        latitude = latitude + northward_miss / curvature_radius
    return latitude + 0.0, altitude  # adding 0 turns -0 into 0


def _series_place(xp: Namespace, constants: Constants, r: Real, dec: Real) -> tuple[Real, Real]:
    """The latitude in rad and the altitude in km, from the radius and the declination."""
    a, f = constants.radius_km, constants.flattening
    n = a / r
    latitude = dec + f * n * xp.sin(2 * dec) + f * f * n * (n - 0.25) * xp.sin(4 * dec)
    dip = f * (1 - xp.cos(2 * dec)) / 2 + f * f * (n / 4 - 1 / 16) * (1 - xp.cos(4 * dec))
    return latitude, r - a + a * dip


def geodetic_to_ecf(place: Geodetic[Value], earth: Earth = IAU_EARTH) -> Vector[Value]:
    """The Earth-fixed (x, y, z) of a place, in km."""
    a, f = earth.constants.radius_km, earth.constants.flattening

    def formula(xp: Namespace, latitude: Real, longitude: Real, altitude: Real) -> list[Real]:
        xp.require(xp.isfinite(longitude + altitude), "a coordinate is not a finite number")
        xp.require(abs(latitude) <= math.pi / 2, "the latitude must lie within ±π/2")
        xp.require(
            altitude > -a * (1 - f) ** 2,
            "an altitude of {:.15g} km is at or past the centre of the Earth",
            altitude,
        )
        exact: list[Real] = list(erfa.ufunc.gd2gce(a, f, longitude, latitude, altitude)[0].T)
        if earth.model == "iau":
            return exact
        series = _series_position(xp, earth.constants, latitude, longitude, altitude)
        shallow = 1 + altitude / a > _SERIES_FLOOR
        return [xp.where(shallow, series[axis], exact[axis]) for axis in range(3)]

    x, y, z = evaluate(formula, place.latitude_rad, place.east_longitude_rad, place.altitude_km)
    return x, y, z


def _series_position(
    xp: Namespace, constants: Constants, lat: Real, longitude: Real, altitude: Real
) -> Vector[Real]:
    """The Earth-fixed position in km."""
    a, f = constants.radius_km, constants.flattening
    h = 1 + altitude / a
    sin2, sin4 = xp.sin(2 * lat), xp.sin(4 * lat)
    bulge = f * (xp.cos(2 * lat) - 1) / 2 + f * f * (1 / (4 * h) + 1 / 16) * (1 - xp.cos(4 * lat))
    second_order = -sin2 / (2 * h * h) + (1 / (4 * h * h) + 1 / (4 * h)) * sin4
    declination = lat - f * sin2 / h + f * f * second_order
    return scale(a * (h + bulge), direction(xp, longitude, declination))
