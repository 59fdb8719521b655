"""From a block of a source's rows to the input of a calculation.

The source's time scale, centre and frame are applied here, or refused.
"""

from __future__ import annotations

from typing import NamedTuple

from legacy_tools.core.earth.frames import Frame, ecf_to_eci, ecliptic_to_j2000
from legacy_tools.core.errors import InputError, note, warn
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.solar_system.bodies import EARTH, body_with
from legacy_tools.core.time.timescales import to_scale
from legacy_tools.formats import frame_names
from legacy_tools.formats.frame_names import NamedFrame
from legacy_tools.formats.tables.block import Block
from legacy_tools.formats.tables.statements import frame_statement

from . import inputs
from .calculation import AnyCalculation, Uses
from .inputs import InputValues
from .settings import Settings
from .table_columns import number_columns

_OWN_PREFIX = "ecf"
"""Our own keys begin with this. It names no realisation of a frame, and so implies no model."""


class RowsInput(NamedTuple):
    """A block's values, and the settings for them. `turned_to` is set if they left their frame."""

    values: InputValues
    settings: Settings
    turned_to: Frame | None = None


def input_of(block: Block, calculation: AnyCalculation, settings: Settings) -> RowsInput:
    """The rows of a block as arrays in km, s and rad, on the calculation's time scale."""
    kind, epoch = calculation.takes, None
    if kind.scale:
        epoch = to_scale(block.needed_epoch(), kind.scale, settings.earth.leap_seconds)
    stated = [block.values[column.key] for column in number_columns(kind)]
    values = kind.values(epoch, stated) if kind.fields else InputValues(epoch, stated)
    if kind.coordinates:
        settings = _about_center(block, calculation, settings)
    if block.frame is None:
        if kind.coordinates and (unknown := _unknown_frame(block)):
            return RowsInput(values, _in_frame(unknown, calculation, settings))
        if kind is inputs.EARTH_FIXED_STATE:
            warn(
                "the states are taken as Earth-fixed, but the table does not say that they are: "
                "name the columns ecf_rx_km and so on"
            )
        return RowsInput(values, settings)
    if kind is inputs.EARTH_FIXED_STATE and block.frame.name.lower() == _OWN_PREFIX:
        return RowsInput(values, _for_own_earth_fixed_keys(block, settings))
    if kind is inputs.STATE:
        return _inertial_states(block.frame, values, calculation, settings)
    return RowsInput(values, _in_frame(block.frame, calculation, settings))


def _unknown_frame(block: Block) -> NamedFrame | None:
    """A word in a column `frame` that the table's reader has only warned of."""
    names = dict.fromkeys(name.strip() for name in block.passed.get("frame", ()))
    unknown = (name for name in names if frame_statement(name, line=0).doubt)
    return next((NamedFrame(name, None) for name in unknown), None)


def _about_center(block: Block, calculation: AnyCalculation, settings: Settings) -> Settings:
    """The settings with the GM of the rows' centre, unless `--constants` gives one."""
    center, stated_mu = block.center, block.mu_km3_s2
    other_center = center if center and not center.is_earth else None
    if calculation.uses & (Uses.EARTH_ROTATION | Uses.EQUATOR):
        if other_center:
            raise _not_the_earth(f"the centre is {other_center.name}", calculation)
        if stated_mu and body_with(stated_mu) is not EARTH and not settings.mu_is_named:
            raise _not_the_earth(
                f"a GM of {stated_mu:.12g} km^3/s^2 is not the Earth's", calculation
            )
    if other_center and block.frame and block.frame.axes not in (None, "j2000", "ecliptic"):
        raise InputError(
            f'we know the frame "{block.frame.name}" for the Earth only, '
            f"and the centre is {other_center.name}"
        )

    if Uses.MU not in calculation.uses:
        return settings
    if settings.mu_is_named:
        if stated_mu or other_center:
            note("mu is that of --constants, and not the source's")
        return settings
    if other_center and not (stated_mu or other_center.mu_km3_s2):
        raise InputError(
            f'the GM of the centre "{other_center.name}" is not known: give a column mu_km3_s2'
        )
    mu = stated_mu or (other_center.mu_km3_s2 if other_center else None)
    if mu is None or mu == settings.mu_km3_s2:
        return settings
    note(f"mu is the source's, {mu:.12g} km^3/s^2")
    return settings.with_mu(mu)


def _not_the_earth(finding: str, calculation: AnyCalculation) -> InputError:
    return InputError(f"{calculation.name} is for the Earth only, and {finding}")


def _inertial_states(
    frame: NamedFrame,
    values: InputValues,
    calculation: AnyCalculation,
    settings: Settings,
) -> RowsInput:
    """Earth-fixed and ecliptic states are turned to the J2000 equator, or as `--frame` says."""
    named_frame = settings.earth.frame if settings.frame_is_named else None
    state = State(*values.numbers)
    if frame.axes == "fixed":
        settings = _with_iau_model(frame, settings).in_frame(named_frame or "j2000")
        state = ecf_to_eci(state, values.required_epoch(), settings.earth)
    elif frame.axes == "ecliptic" and named_frame in (None, "j2000"):
        settings = _with_iau_model(frame, settings).in_frame("j2000")
        state = ecliptic_to_j2000(state)
    else:
        return RowsInput(values, _in_frame(frame, calculation, settings))
    turned_to = settings.earth.frame
    if Uses.TO_FRAME not in calculation.uses:
        target = "the J2000 equator" if turned_to == "j2000" else f"--frame {turned_to}"
        note(f"the states are turned from {frame.name} to {target}")
    return RowsInput(InputValues(values.epoch, components(state)), settings, turned_to)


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
        if uses & (Uses.EARTH_ROTATION | Uses.EQUATOR | Uses.TO_FRAME):
            raise InputError(
                f'the frame "{frame.name}" is not known: we know J2000, true and mean of date, '
                "TEME, the ecliptic of J2000 and the Earth-fixed frame"
            )
        return settings
    if frame.axes == "fixed":
        if kind.scale is None:
            raise InputError(f'elements need an inertial frame, and "{frame.name}" is Earth-fixed')
        return _with_iau_model(frame, settings)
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
