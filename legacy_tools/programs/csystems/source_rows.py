"""From a block of a source's rows to the input of a calculation.

The source's time scale, centre and frame are applied here, or refused.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from legacy_tools.core.earth.frames import Frame
from legacy_tools.core.errors import InputError, note, warn
from legacy_tools.core.numeric import Array, Refusals
from legacy_tools.core.orbits.anomalies import mean_to_true_anomaly
from legacy_tools.core.orbits.state import components
from legacy_tools.core.solar_system.bodies import EARTH, body_with
from legacy_tools.core.time.timescales import to_scale
from legacy_tools.formats import frame_names
from legacy_tools.formats.common_fields import ECCENTRICITY, MU, TRUE_ANOMALY
from legacy_tools.formats.frame_names import NamedFrame
from legacy_tools.formats.tables.block import Block
from legacy_tools.programs.references import (
    mu_of,
    require_frame_of_center,
    states_in,
    unknown_frame,
)

from . import inputs
from .calculation import AnyCalculation, Uses
from .inputs import InputValues
from .settings import Settings
from .table_columns import MEAN_ANOMALY, number_columns

_USES_OF_A_FRAME = Uses.EARTH_ROTATION | Uses.EQUATOR | Uses.TO_FRAME
_OF_SGP4 = {"bstar", "norad_cat_id", "mean_motion_dot"}
_OWN_PREFIX = "ecf"
"""Our own keys begin with this. It names no realisation of a frame, and so implies no model."""


class RowsInput(NamedTuple):
    """A block's values, and the settings for them. `turned_to` is set if they left their frame."""

    values: InputValues
    settings: Settings
    turned_to: Frame | None = None


def input_of(
    block: Block, calculation: AnyCalculation, settings: Settings, *, may_lack_time: bool
) -> RowsInput:
    """The rows of a block as arrays in km, s and rad, on the calculation's time scale."""
    kind, epoch = calculation.takes, None
    if kind.scale and not (may_lack_time and block.epoch is None):
        epoch = to_scale(block.needed_epoch(), kind.scale, settings.earth.leap_seconds)
    columns = _with_true_anomaly(block)
    stated = [columns[column.key] for column in number_columns(kind)]
    values = kind.values(epoch, stated) if kind.fields else InputValues(epoch, stated)
    values = values._replace(why_no_epoch=block.why_no_epoch)
    if kind.coordinates:
        settings = _about_center(block, calculation, settings)
    if block.frame is None:
        if kind.coordinates and calculation.uses & _USES_OF_A_FRAME:
            _refuse_strange_frames(block)
        if kind is inputs.EARTH_FIXED_STATE:
            warn(
                "the states are taken as Earth-fixed, but the table does not say that they are: "
                "name the columns ecf_rx_km and so on"
            )
        return RowsInput(values, settings)
    if kind is inputs.EARTH_FIXED_STATE and block.frame.name.lower() == _OWN_PREFIX:
        return RowsInput(values, _for_own_earth_fixed_keys(block, settings))
    if kind is inputs.STATE:
        return _inertial_states(block, block.frame, values, calculation, settings)
    return RowsInput(values, _in_frame(block.frame, calculation, settings))


def _with_true_anomaly(block: Block) -> dict[str, Array]:
    """The block's columns, with the true anomaly in degrees where it has the mean one instead."""
    if MEAN_ANOMALY.key not in block.values:
        return block.values
    if _OF_SGP4 & {title.lower() for title in block.passed}:
        warn("these look like SGP4's mean elements, and are taken as osculating: give an OMM")
    mean_rad = np.radians(block.values[MEAN_ANOMALY.key])
    true_rad = mean_to_true_anomaly(mean_rad, block.values[ECCENTRICITY.key])
    return block.values | {TRUE_ANOMALY.key: np.degrees(true_rad)}


def _refuse_strange_frames(block: Block) -> None:
    """The words in a column `frame` that the table's reader has only warned of."""
    refusals = Refusals()
    for row, name in enumerate(block.passed.get("frame", ()) if block.warnings else ()):
        if frame_names.is_strange_frame(name):
            refusals.add(row, str(unknown_frame(NamedFrame(name.strip(), None))))
    refusals.raise_if_any()


def _about_center(block: Block, calculation: AnyCalculation, settings: Settings) -> Settings:
    """The settings with the GM of the rows' centre, unless `--constants` gives one.

    Of the rows' own GMs, either all are the Earth's or none is.
    """
    is_for_the_earth = calculation.uses & (Uses.EARTH_ROTATION | Uses.EQUATOR)
    other_center = block.center if block.center and not block.center.is_earth else None
    if other_center and is_for_the_earth:
        raise _not_the_earth(f"the centre is {other_center.name}", calculation)
    require_frame_of_center(block)
    if settings.mu_is_named:
        is_stated = other_center or block.mu_km3_s2 or MU.key in block.values
        if is_stated and Uses.MU in calculation.uses:
            note("mu is that of --constants, and not the source's")
        return settings
    if not (is_for_the_earth or Uses.MU in calculation.uses):
        return settings
    if (mu := mu_of(block, "give a column mu_km3_s2")) is None:
        return settings
    first = float(np.ravel(mu)[0])
    if is_for_the_earth and body_with(first) is not EARTH:
        raise _not_the_earth("the source's GM is not the Earth's", calculation)
    if Uses.MU not in calculation.uses or np.all(mu == settings.mu_km3_s2):
        return settings
    if isinstance(mu, np.ndarray):
        note("mu is taken from the table's own column")
    else:
        note(f"mu is the source's, {mu:.12g} km^3/s^2")
    return settings.with_mu(first if np.all(mu == first) else mu)


def _not_the_earth(finding: str, calculation: AnyCalculation) -> InputError:
    return InputError(f"{calculation.name} is for the Earth only, and {finding}")


def _inertial_states(
    block: Block,
    frame: NamedFrame,
    values: InputValues,
    calculation: AnyCalculation,
    settings: Settings,
) -> RowsInput:
    """Earth-fixed and ecliptic states are turned to the J2000 equator, or as `--frame` says."""
    to_frame = settings.earth.frame if settings.frame_is_named else "j2000"
    if frame.axes != "fixed" and (frame.axes, to_frame) != ("ecliptic", "j2000"):
        return RowsInput(values, _in_frame(frame, calculation, settings))
    settings = _with_iau_model(frame, settings).in_frame(to_frame)
    state = states_in(block, settings.earth)
    turned_to = settings.earth.frame
    if Uses.TO_FRAME not in calculation.uses and "rx_km" in calculation.keys:
        target = "the J2000 equator" if turned_to == "j2000" else f"--frame {turned_to}"
        note(f"the states are turned from {frame.name} to {target}")
    return RowsInput(values._replace(numbers=components(state)), settings, turned_to)


def _for_own_earth_fixed_keys(block: Block, settings: Settings) -> Settings:
    """In the output of eci-ecf, a column `frame` names the inertial frame to go back to."""
    names = {name.strip() for name in block.passed.get("frame", ())} - {""}
    frames = [frame_names.frame_named(name) for name in sorted(names)]
    if not frames:
        return settings
    settings, axes = _with_iau_model(frames[0], settings), frames[0].axes
    if settings.frame_is_named or settings.to_frame:
        return settings
    if axes is None or any(frame.axes != axes for frame in frames):
        raise InputError(f"the column frame has {', '.join(sorted(names))}: give --frame")
    return settings if axes == "fixed" else settings.in_frame(axes)


def _in_frame(frame: NamedFrame, calculation: AnyCalculation, settings: Settings) -> Settings:
    """The settings for rows that name their frame, and are left in it."""
    kind, uses = calculation.takes, calculation.uses
    if kind.coordinates is None:
        return settings if settings.model_is_named else _with_iau_model(frame, settings)
    if frame.axes is None:
        if uses & _USES_OF_A_FRAME:
            raise unknown_frame(frame)
        return settings
    if frame.axes == "fixed":
        if kind.scale is None:
            raise InputError(f'elements need an inertial frame, and "{frame.name}" is Earth-fixed')
        earth = replace(settings.earth, polar_motion=frame.has_polar_motion)
        return _with_iau_model(frame, settings._replace(earth=earth))
    if kind is inputs.EARTH_FIXED_STATE:
        raise InputError(
            f"{calculation.name} needs Earth-fixed states, and these are in {frame.name}: "
            "use --calc eci-eci"
        )
    if settings.frame_is_named and settings.earth.frame != frame.axes:
        raise InputError(
            f"the source is in {frame.name}, and --frame says {settings.earth.frame}: leave out "
            "--frame, or turn the states with --calc eci-eci --to-frame"
        )
    if Uses.EARTH_ROTATION in uses:
        if frame.axes == "tod" and settings.legacy_is_named:
            return settings
        settings = _with_iau_model(frame, settings)
    return settings.in_frame(frame.axes)


def _with_iau_model(frame: NamedFrame, settings: Settings) -> Settings:
    if settings.legacy_is_named:
        raise InputError(
            f"the source's frame, {frame.name}, implies --model iau, so not --model legacy"
        )
    return settings.with_iau_model()
