"""Inertial frames and the Earth-fixed frame. Polar motion (up to 15 m) is left out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import erfa
import numpy as np

from legacy_tools.core.constants import CSYSTEMS, Constants
from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import Namespace, Real, evaluate
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.time.epochs import Epoch, two_part_jd
from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS, LeapSeconds
from legacy_tools.core.time.timescales import to_tt, to_utc
from legacy_tools.core.vectors import Vector, add, dot

from .sidereal import legacy_sidereal_time, sidereal_time

Frame = Literal["tod", "teme", "j2000"]
Model = Literal["legacy", "iau"]


@dataclass(frozen=True)
class Earth:
    """How the Earth is modelled, and which inertial frame the vectors are in.

    `frame` is true of date, the TEME of SGP4, or J2000 (the axes of the ICRF). The legacy model
    has the original's sidereal time and geodetic series, and knows true of date alone.
    """

    model: Model = "iau"
    frame: Frame = "tod"
    dut1_s: float = 0.0
    constants: Constants = CSYSTEMS
    leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS

    def __post_init__(self) -> None:
        if self.model not in ("legacy", "iau"):
            raise InputError(f"the model must be legacy or iau, not {self.model!r}")
        if self.frame not in ("tod", "teme", "j2000"):
            raise InputError(f"the frame must be tod, teme or j2000, not {self.frame!r}")
        if not abs(self.dut1_s) <= 1:
            raise InputError(f"UT1 - UTC must be from -1 to 1 s, not {self.dut1_s:.15g}")
        if self.model == "legacy" and (self.frame != "tod" or self.dut1_s):
            raise InputError("the legacy model has no UT1 and no frame but true of date")


IAU_EARTH = Earth()


def gast_rad(epoch: Epoch, earth: Earth) -> float:
    """The model's Greenwich apparent sidereal time."""
    if earth.model == "legacy":
        return legacy_sidereal_time(epoch, leap_seconds=earth.leap_seconds)
    return sidereal_time(epoch, dut1_s=earth.dut1_s, leap_seconds=earth.leap_seconds)


def to_fixed_matrix(epoch: Epoch, earth: Earth, frame: Frame | None = None) -> Real:
    """The rotation from an inertial frame (by default the Earth's own) to the Earth-fixed one."""
    frame = frame or earth.frame
    if frame == "teme":
        # Vallado, Crawford, Hujsak and Kelso (2006): TEME turns with the 1982 mean sidereal time.
        ut1 = two_part_jd(to_utc(epoch, earth.leap_seconds), earth.dut1_s)
        return erfa.rz(erfa.gmst82(*ut1), np.eye(3))
    to_date = np.eye(3)
    if frame == "j2000":
        to_date = erfa.pnm06a(*two_part_jd(to_tt(epoch, earth.leap_seconds)))
    return erfa.rz(gast_rad(epoch, earth), to_date)


def rotate(matrix: Real, vector: Vector) -> Vector:
    x, y, z = (dot(row, vector) for row in matrix.tolist())
    return x, y, z


def rotate_state(matrix: Real, state: State) -> State:
    def formula(xp: Namespace, *parts: Real) -> tuple[Real, ...]:
        xp.require(xp.isfinite(sum(parts)), "the state vector holds a value that is not finite")
        return rotate(matrix, parts[:3]) + rotate(matrix, parts[3:])

    return State(*evaluate(formula, *components(state)))


def _carried(state: State, rate_rad_s: float) -> State:
    """The state with ω × r added to its velocity."""
    carry = (-rate_rad_s * state.ry_km, rate_rad_s * state.rx_km, 0.0)
    return State(*state.position_km, *add(state.velocity_km_s, carry))


def eci_to_ecf(state: State, epoch: Epoch, earth: Earth = IAU_EARTH) -> State:
    """The Earth-fixed state, whose velocity is relative to the turning Earth."""
    fixed = rotate_state(to_fixed_matrix(epoch, earth), state)
    return _carried(fixed, -earth.constants.rotation_rad_s)


def ecf_to_eci(state: State, epoch: Epoch, earth: Earth = IAU_EARTH) -> State:
    """The inertial state, in `earth.frame`."""
    inertial = _carried(state, earth.constants.rotation_rad_s)
    return rotate_state(to_fixed_matrix(epoch, earth).T, inertial)


def change_frame(state: State, epoch: Epoch, frame: Frame, earth: Earth = IAU_EARTH) -> State:
    """A state given in `earth.frame`, in another inertial frame."""
    other = Earth("iau", frame, earth.dut1_s, earth.constants, earth.leap_seconds)
    if frame == earth.frame:
        return state
    turn = to_fixed_matrix(epoch, other).T @ to_fixed_matrix(epoch, other, earth.frame)
    return rotate_state(turn, state)
