"""The options of `csystems-batch` that set the models, and how they combine."""

from __future__ import annotations

import re
from typing import TypedDict

import click

from legacy_tools.cli.options import OptionGroup, Parsed, constants_from
from legacy_tools.core.constants import CSYSTEMS
from legacy_tools.core.earth.frames import FRAMES, Earth, Frame, Model
from legacy_tools.core.errors import InputError, note
from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS
from legacy_tools.formats.fields import Field
from legacy_tools.formats.frame_names import inertial_axes
from legacy_tools.formats.units import TIME

from .calculation import Uses
from .settings import DEFAULT_SATNUM, Settings


def _bstar(text: str) -> float:
    """As in a TLE, five digits and a bare exponent have a decimal point before them."""
    return Field("B*").parse(re.sub(r"^([-+]?)(\d{5}[-+]\d)$", r"\1.\2", text.strip()))


_IMPLY_IAU = ("--frame", "--to-frame", "--dut1", "--eop", "--eop-file")

_MODELS = OptionGroup(
    "Models and frames",
    click.option(
        "--model",
        type=click.Choice(["legacy", "iau"], case_sensitive=False),
        help="The original's sidereal time and geodetic series (the default), or IAU 2006/2000A "
        "and exact geodetics.",
    ),
    click.option(
        "--frame",
        type=Parsed(inertial_axes),
        metavar="NAME",
        help=f"The frame of the ECI vectors: {', '.join(FRAMES)}, or a name such as EME2000. "
        "Implies --model iau.  "
        "[default: the source's, else tod; teme for a TLE]",
    ),
    click.option(
        "--to-frame",
        type=Parsed(inertial_axes),
        metavar="NAME",
        help="The frame for the results of eci-eci, ecf-eci and TLEs. Implies --model iau.",
    ),
    click.option("--constants", metavar="FILE", help="An om_constants.m, read as data."),
)
_ROTATION = OptionGroup(
    "The Earth's rotation, and time",
    click.option(
        "--dut1",
        type=Parsed(Field("UT1 - UTC", dimension=TIME).parse),
        metavar="SECONDS",
        help="UT1 - UTC. Implies --model iau.",
    ),
    click.option(
        "--eop",
        is_flag=True,
        help="Take UT1 - UTC and polar motion from the installed IERS table. Implies --model iau.",
    ),
    click.option("--eop-file", metavar="FILE", help="The same, from a finals2000A file."),
    click.option(
        "--leap-seconds",
        metavar="FILE",
        help="A tai-utc.dat, Leap_Second.dat or leap-seconds.list, in place of ERFA's table.",
    ),
)
_TLE_FIELDS = OptionGroup(
    "Fitting a TLE",
    click.option(
        "--satnum", type=int, metavar="N", help=f"The TLE's number.  [default: {DEFAULT_SATNUM}]"
    ),
    click.option("--designator", metavar="TEXT", help="The TLE's designator, such as 98067A."),
    click.option(
        "--bstar",
        type=Parsed(_bstar),
        help="The TLE's drag term: 3.4123e-5, or 34123-4.  [default: 0]",
    ),
)
GROUPS = (_MODELS, _ROTATION, _TLE_FIELDS)


class ModelOptions(TypedDict):
    """The values of the options above. One that the user left out is None or False."""

    model: Model | None
    frame: Frame | None
    to_frame: Frame | None
    dut1: float | None
    eop: bool
    eop_file: str | None
    constants: str | None
    leap_seconds: str | None
    satnum: int | None
    designator: str | None
    bstar: float | None


def settings_from(options: ModelOptions, needs_iau: bool = False) -> Settings:
    """What the options ask for, with their files read. A conflict is a usage error.

    `needs_iau` says that the calculation has no legacy model.
    """
    given = _given(options)
    implying_iau = [name for name in given if name in _IMPLY_IAU]
    if needs_iau:
        implying_iau.append("this calculation")
    if implying_iau and options["model"] == "legacy":
        raise click.UsageError(f"{implying_iau[0]} implies --model iau, so not --model legacy")
    if "--dut1" in given and ("--eop" in given or "--eop-file" in given):
        raise click.UsageError("give UT1 - UTC by --dut1 or by an IERS table, not both")
    try:
        settings = Settings(
            _earth(options, options["model"] or ("iau" if implying_iau else "legacy")),
            frame_is_named="--frame" in given,
            model_is_named=bool(options["model"] or implying_iau),
            mu_is_named="--constants" in given,
            to_frame=options["to_frame"],
            satnum=DEFAULT_SATNUM if options["satnum"] is None else options["satnum"],
            designator=options["designator"] or "",
            bstar=options["bstar"] or 0.0,
        )
        if Uses.TLE_FIELDS in given.values():
            from legacy_tools.core.tle.lines import check_fields  # loads sgp4

            check_fields(settings.satnum, settings.designator, settings.bstar)
    except InputError as error:
        raise click.UsageError(str(error)) from None
    return settings


def note_those_without_effect(options: ModelOptions, used: Uses) -> None:
    """Name the options that no result of the run has depended on."""
    idle = [name for name, bears_on in _given(options).items() if not bears_on & used]
    if idle:
        note(f"{' and '.join(idle)} had no effect on the calculations of this run")


def _earth(options: ModelOptions, model: Model) -> Earth:
    """Few runs name a file of leap seconds or of orientation, so their readers load only then."""
    leap_seconds, orientation = ERFA_LEAP_SECONDS, None
    if options["leap_seconds"] is not None:
        from legacy_tools.formats.leap_seconds_file import read_leap_seconds

        leap_seconds = read_leap_seconds(options["leap_seconds"])
    if options["eop"] or options["eop_file"] is not None:
        from legacy_tools.formats.eop_file import read_eop

        orientation = read_eop(options["eop_file"])
    return Earth(
        model=model,
        frame=options["frame"] or "tod",
        dut1_s=options["dut1"] or 0.0,
        constants=constants_from(options["constants"], CSYSTEMS),
        leap_seconds=leap_seconds,
        eop=orientation,
    )


def _given(options: ModelOptions) -> dict[str, Uses]:
    """The options that the user gave, each with what it bears on.

    `--model` is left out, since it is given to keep standard error quiet.
    """
    all_options = (
        ("--frame", options["frame"], Uses.EARTH_ROTATION | Uses.TO_FRAME),
        ("--to-frame", options["to_frame"], Uses.TO_FRAME),
        ("--dut1", options["dut1"], Uses.EARTH_ROTATION),
        ("--eop", options["eop"] or None, Uses.EARTH_ROTATION),
        ("--eop-file", options["eop_file"], Uses.EARTH_ROTATION),
        ("--constants", options["constants"], Uses.CONSTANTS | Uses.MU),
        ("--leap-seconds", options["leap_seconds"], Uses.LEAP_SECONDS),
        ("--satnum", options["satnum"], Uses.TLE_FIELDS),
        ("--designator", options["designator"], Uses.TLE_FIELDS),
        ("--bstar", options["bstar"], Uses.TLE_FIELDS),
    )
    return {name: bears_on for name, value, bears_on in all_options if value is not None}
