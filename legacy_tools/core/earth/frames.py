"""Inertial frames and the Earth-fixed frame, for one instant or for an array of them.

Without a table of the Earth's orientation, polar motion (up to 15 m at the surface) is left out.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, Literal, TypeVar, cast, get_args

import erfa
import numpy as np

from legacy_tools.core.constants import CSYSTEMS, Constants
from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import (
    Array,
    FloatOrArray,
    Namespace,
    Real,
    Value,
    evaluate,
    require_single,
)
from legacy_tools.core.orbits.state import Components, State, components
from legacy_tools.core.time.epochs import Epoch, two_part_jd
from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS, LeapSeconds
from legacy_tools.core.time.timescales import to_tt, to_utc
from legacy_tools.core.vectors import Matrix, transform

from .orientation import EarthOrientation, OrientationParameters
from .precession import TrueEquator, mean_equator, true_equator
from .sidereal import apparent_sidereal_time, legacy_sidereal_time

Frame = Literal["tod", "teme", "j2000", "mod", "ecliptic"]
FRAMES: tuple[Frame, ...] = get_args(Frame)
Model = Literal["legacy", "iau"]

_IDENTITY = np.eye(3)
_J2000_TO_ECLIPTIC: Array = erfa.rx(84381.448 * erfa.DAS2R, _IDENTITY)
"""The ecliptic of J2000 as JPL Horizons and SPICE have it, with the IAU 1976 obliquity."""

ECLIPTIC_POLE: Array = _J2000_TO_ECLIPTIC[2]
"""That ecliptic's north pole, as a unit vector in the equatorial frame of J2000."""


@dataclass(frozen=True)
class Earth:
    """How the Earth is modelled, and which inertial frame the vectors are in.

    `frame` is true of date (`tod`), mean of date (`mod`), the TEME of SGP4, J2000 (the axes of
    the ICRF) or the ecliptic of J2000. UT1 - UTC is `dut1_s`, or comes with polar motion from the
    table `eop`. The legacy model has the original's sidereal time and geodetic series, and knows
    true of date alone. Without `polar_motion`, Earth-fixed vectors are about the pole of date, as
    in the frames PEF and GTOD.
    """

    model: Model = "iau"
    frame: Frame = "tod"
    dut1_s: float = 0.0
    constants: Constants = CSYSTEMS
    leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS
    eop: EarthOrientation | None = None
    polar_motion: bool = True

    def __post_init__(self) -> None:
        if self.model not in ("legacy", "iau"):
            raise InputError(f"the model must be legacy or iau, not {self.model!r}")
        _check_frame(self.frame)
        require_single("an Earth", self.dut1_s)
        if not abs(self.dut1_s) <= 1:
            raise InputError(f"UT1 - UTC must be from -1 to 1 s, not {self.dut1_s:.15g}")
        if self.model == "legacy" and (self.frame != "tod" or self.dut1_s or self.eop):
            raise InputError("the legacy model has no UT1 and no frame but true of date")
        if self.eop and self.dut1_s:
            raise InputError("UT1 - UTC is given twice: as a value, and by a table of the IERS")


def _check_frame(frame: Frame) -> None:
    if frame not in FRAMES:
        raise InputError(f"the frame must be tod, teme, j2000, mod or ecliptic, not {frame!r}")


IAU_EARTH = Earth()

_Other = TypeVar("_Other", bound=FloatOrArray)


class EarthRotation(Generic[Value]):
    """The rotations between the frames at an epoch. Each part is computed once, when needed."""

    def __init__(self, epoch: Epoch[Value], earth: Earth = IAU_EARTH) -> None:
        self.epoch = epoch
        self.earth = earth
        self._pole_moves = earth.eop is not None and earth.polar_motion

    @cached_property
    def gast_rad(self) -> Value:
        """The model's Greenwich apparent sidereal time, in [0, 2π)."""
        if self.earth.model == "legacy":
            return legacy_sidereal_time(self.epoch, leap_seconds=self.earth.leap_seconds)
        return cast("Value", apparent_sidereal_time(self._ut1, self._true_equator))

    def to_fixed(self, state: State[_Other]) -> State[Value | _Other]:
        """The Earth-fixed state, whose velocity is relative to the turning Earth."""
        turning = rotate_state(self._to_turning(self.earth.frame), state)
        turning = _with_rotation_added(turning, -self.earth.constants.rotation_rad_s)
        return rotate_state(self._polar_motion, turning) if self._pole_moves else turning

    def to_inertial(self, state: State[_Other]) -> State[Value | _Other]:
        """The state in the Earth's inertial frame, from an Earth-fixed one."""
        turning = rotate_state(_inverse(self._polar_motion), state) if self._pole_moves else state
        turning = _with_rotation_added(turning, self.earth.constants.rotation_rad_s)
        return rotate_state(_inverse(self._to_turning(self.earth.frame)), turning)

    def change_frame(self, state: State[_Other], frame: Frame) -> State[Value | _Other]:
        """A state that is given in the Earth's inertial frame, in another inertial frame."""
        _check_frame(frame)
        if frame == self.earth.frame:
            return state
        if self.earth.model == "legacy":  # its sidereal time is no part of any frame's definition
            iau = EarthRotation(self.epoch, replace(self.earth, model="iau"))
            return iau.change_frame(state, frame)
        turn = self._from_j2000(frame) @ _inverse(self._from_j2000(self.earth.frame))
        return rotate_state(turn, state)

    def to_fixed_matrix(self, frame: Frame) -> Array:
        """The rotation, of shape (..., 3, 3), from an inertial frame to the Earth-fixed one."""
        to_turning = self._to_turning(frame)
        return self._polar_motion @ to_turning if self._pole_moves else to_turning

    def _to_turning(self, frame: Frame) -> Array:
        """The rotation to the frame that turns with the Earth, about the pole of date."""
        if frame == "teme":
            return _about_z(self._teme_sidereal_time, _IDENTITY)
        if frame == "tod":
            return _about_z(self.gast_rad, _IDENTITY)
        to_true_of_date = self._true_equator.from_j2000
        if frame != "j2000":
            to_true_of_date = to_true_of_date @ _inverse(self._from_j2000(frame))
        return _about_z(self.gast_rad, to_true_of_date)

    def _from_j2000(self, frame: Frame) -> Array:
        """The rotation from J2000 to an inertial frame."""
        if frame == "j2000":
            return _IDENTITY
        if frame == "ecliptic":
            return _J2000_TO_ECLIPTIC
        if frame == "mod":
            return mean_equator(self._tt)
        if frame == "tod":
            return self._true_equator.from_j2000
        return _about_z(self.gast_rad - self._teme_sidereal_time, self._true_equator.from_j2000)

    @cached_property
    def _teme_sidereal_time(self) -> Array:
        """TEME turns with the 1982 mean sidereal time (Vallado, Crawford, Hujsak, Kelso, 2006)."""
        angle_rad: Array = erfa.gmst82(*self._ut1)
        return angle_rad

    @cached_property
    def _polar_motion(self) -> Array:
        """The rotation from the turning frame to the Earth-fixed one, the ITRF."""
        _, x, y = self._orientation
        matrix: Array = erfa.pom00(x, y, erfa.sp00(*two_part_jd(self._tt)))
        return matrix

    @cached_property
    def _true_equator(self) -> TrueEquator:
        return true_equator(self._tt)

    @cached_property
    def _orientation(self) -> OrientationParameters:
        if self.earth.eop:
            return self.earth.eop.at(self._utc)
        return OrientationParameters(self.earth.dut1_s, 0.0, 0.0)

    @cached_property
    def _ut1(self) -> tuple[FloatOrArray, FloatOrArray]:
        return two_part_jd(self._utc, self._orientation.dut1_s)

    @cached_property
    def _utc(self) -> Epoch[Value]:
        return to_utc(self.epoch, self.earth.leap_seconds)

    @cached_property
    def _tt(self) -> Epoch[Value]:
        return to_tt(self.epoch, self.earth.leap_seconds)


def gast_rad(epoch: Epoch[Value], earth: Earth) -> Value:
    """The model's Greenwich apparent sidereal time, in [0, 2π)."""
    return EarthRotation(epoch, earth).gast_rad


def eci_to_ecf(state: State[Value], epoch: Epoch[Value], earth: Earth = IAU_EARTH) -> State[Value]:
    """The Earth-fixed state of one in `earth.frame`. Its velocity is relative to the Earth."""
    return EarthRotation(epoch, earth).to_fixed(state)


def ecf_to_eci(state: State[Value], epoch: Epoch[Value], earth: Earth = IAU_EARTH) -> State[Value]:
    """The inertial state, in `earth.frame`, of an Earth-fixed one."""
    return EarthRotation(epoch, earth).to_inertial(state)


def change_frame(
    state: State[Value], epoch: Epoch[Value], frame: Frame, earth: Earth = IAU_EARTH
) -> State[Value]:
    """A state that is given in `earth.frame`, in another inertial frame."""
    return EarthRotation(epoch, earth).change_frame(state, frame)


def ecliptic_to_j2000(state: State[Value]) -> State[Value]:
    """A state that is given in the ecliptic frame of J2000, in the equatorial one."""
    return rotate_state(_inverse(_J2000_TO_ECLIPTIC), state)


def j2000_to_ecliptic(state: State[Value]) -> State[Value]:
    """A state that is given in the equatorial frame of J2000, in the ecliptic one."""
    return rotate_state(_J2000_TO_ECLIPTIC, state)


def rotate_state(matrix: Array, state: State[Value]) -> State[Value]:
    """A state turned by a rotation of shape (3, 3), or by each of an array of rotations."""

    def formula(xp: Namespace, *values: Real) -> Components[Real]:
        x, y, z, vx, vy, vz, *m = values
        xp.require(
            xp.isfinite(x + y + z + vx + vy + vz),
            "the state vector holds a value that is not finite",
        )
        rows = matrix_rows(m)
        return transform(rows, (x, y, z)) + transform(rows, (vx, vy, vz))

    return cast(
        "State[Value]", State(*evaluate(formula, *components(state), *matrix_elements(matrix)))
    )


def matrix_elements(matrix: Array) -> list[FloatOrArray]:
    """The nine elements of an array of shape (..., 3, 3), row by row, as a formula takes them."""
    flat = matrix.reshape(*matrix.shape[:-2], 9)
    return list(flat.tolist() if flat.ndim == 1 else np.moveaxis(flat, -1, 0))


def matrix_rows(m: Sequence[Real]) -> Matrix[Real]:
    """The matrix that nine elements make up, row by row."""
    return (m[0], m[1], m[2]), (m[3], m[4], m[5]), (m[6], m[7], m[8])


def _with_rotation_added(state: State[Value], rate_rad_s: float) -> State[Value]:
    """The state with ω × r added to its velocity, for a rotation about the z axis."""

    def formula(xp: Namespace, x: Real, y: Real, vx: Real, vy: Real) -> tuple[Real, Real]:
        return vx - rate_rad_s * y, vy + rate_rad_s * x

    vx, vy = evaluate(formula, state.rx_km, state.ry_km, state.vx_km_s, state.vy_km_s)
    return State(*state.position_km, vx, vy, state.vz_km_s)


def _about_z(angle_rad: FloatOrArray, first: Array) -> Array:
    """The rotation `first`, followed by a turn of the axes about z."""
    matrix: Array = erfa.rz(angle_rad, first)
    return matrix


def _inverse(rotation: Array) -> Array:
    return np.swapaxes(rotation, -1, -2)
