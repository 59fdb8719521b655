"""Which options and keys go together. A pair that cannot is refused by name, before any solve."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from click import UsageError

from legacy_tools.cli.ranges import FLIGHT
from legacy_tools.core.errors import note

from . import input_file as fields
from .options import Options
from .overrides import ARRIVE, BURNS, DEPART, LIFTOFF, PARK, TARGET, Choice, name_of

if TYPE_CHECKING:
    from .targets import Table

_NEEDS_ONE_OF = {
    "--oem-version": ("--oem",),
    "--frame": ("--oem", "--site", "--model full", "--from", "--to"),
    "--site": ("--liftoff", "--targets"),
    "--liftoff": ("--site",),
    "--heading": ("--site",),
    "--window": ("--site",),
    "--azimuth": ("--site",),
    "--not-before": ("--from",),
    "--ephemeris": ("--model full", "--from", "--to"),
    "--arrive": ("--to",),
    "--flight": ("--to",),
    "--arrival-altitude": ("--to",),
    "--arrival-inclination": ("--to",),
    "--arrival-side": ("--to",),
}
_EXCLUDES = {
    "--impulsive": (
        *("--min-altitude", "--max-apogee", "--apogee-burns", BURNS.key),
        *("--model full", "--from", "--to", "--epoch", "--depart", "--oem"),
    ),
    "--azimuth": ("--heading", "--window", "--hold raan", fields.INCLINATION.key, fields.RAAN.key),
    "--from": ("--model legacy", "--hold", "--site", *(field.key for field in PARK)),
    "--to": ("--model legacy", *(field.key for field in TARGET)),
    "--depart": ("--site",),
}
"""The options, and the keys of `--set` and of a table, that an option leaves no meaning."""

_IDLE_IN_AN_IMPULSE = (
    fields.THRUST,
    fields.STEERING,
    fields.SHORTEST_DURATION,
    fields.LONGEST_DURATION,
    fields.FINAL_COAST,
)


def check_options(options: Options) -> None:
    """Refuse an option that lacks its partner, or that another contradicts."""
    given = options.given | {f"--model {options.model}", *(f"--hold {x}" for x in options.held)}
    _check_dates(options)
    for option, partners in _NEEDS_ONE_OF.items():
        if option in given and given.isdisjoint(partners):
            raise UsageError(f"{option} needs {' or '.join(partners)}")
    _refuse_rivals(options, {option: option for option in given})
    if options.impulsive and (options.plot or options.plot_format) and not options.is_table:
        raise UsageError("--plot does not go with --impulsive, unless there is a table to draw")
    if options.liftoff and not options.liftoff.are_days:
        if "raan" in options.held:
            raise UsageError("a time of lift-off sets the RAAN: leave out --hold raan, or the time")
        if options.azimuth:
            raise UsageError("--azimuth finds the time of lift-off: give --liftoff the day alone")
    _check_frame_and_constants(options)


def _check_frame_and_constants(options: Options) -> None:
    if options.site and options.frame.axes in (None, "ecliptic"):
        raise UsageError(
            f"with --site, --frame must be EME2000, TOD, MOD or TEME, and not {options.frame.name}"
        )
    if asking := options.full_model_option:
        if options.constants:
            raise UsageError(f"--constants does not go with {asking}: the full model has its own")
        if options.frame.axes != "j2000":
            raise UsageError(
                f"--frame {options.frame.name} does not go with {asking}: "
                "the full model works in EME2000"
            )


def _check_dates(options: Options) -> None:
    """One option dates a departure. In the legacy model, `--epoch` may also follow a lift-off."""
    dating = options.dating_options
    if options.site and options.epoch and options.full_model_option and "--liftoff" not in dating:
        dating = [*dating, "--site"]
    if len(dating) > 1 and (dating != ["--epoch", "--liftoff"] or options.full_model_option):
        advice = "; --not-before delays the first ignition" if "--from" in dating else ""
        raise UsageError(f"{dating[0]} does not go with {dating[1]}, as each gives a date{advice}")


def check_keys(options: Options, choices: Sequence[Choice], table: Table | None) -> None:
    """Refuse a key that is stated twice or has no meaning, and note one that has no effect."""
    stated: dict[str, str] = {}
    for choice in choices:
        if choice.key in stated:
            raise UsageError(f"{choice.option} does not go with {stated[choice.key]}: keep one")
        stated[choice.key] = choice.option
        if table and choice.key in table.applied:
            _require_blank_cells(choice, table)
    if table:
        stated = {key: f"the column {name_of(key)}" for key in table.applied} | stated
    _refuse_rivals(options, stated)
    _require_partners(options, stated)

    for angle, field in (("raan", fields.RAAN), ("argper", fields.ARGUMENT_OF_PERIGEE)):
        if field.key in stated and angle not in options.held:
            note(f"{stated[field.key]} does not turn the park orbit without --hold {angle}")
    idle = [stated[field.key] for field in _IDLE_IN_AN_IMPULSE if field.key in stated]
    if options.impulsive and idle:
        note(f"an impulse does not depend on {' or '.join(idle)}")


def _require_partners(options: Options, stated: Mapping[str, str]) -> None:
    """Refuse an option that needs what neither another option nor a column states."""
    for option in ("--max-apogee", "--apogee-burns"):
        if option in options.given and BURNS.key not in stated:
            raise UsageError(f"{option} needs --burns")
    needing = options.full_model_option or ("--oem" if options.oem else None)
    if needing and not (options.dating_options or LIFTOFF in stated or DEPART in stated):
        raise UsageError(f"{needing} needs a date: --epoch, --depart, --liftoff or --from")
    if options.to and (ARRIVE in stated) == (FLIGHT.key in stated):
        raise UsageError("--to needs either --arrive or --flight")


def _refuse_rivals(options: Options, stated: Mapping[str, str]) -> None:
    """`stated` has the words for each option or key that the user has given."""
    for option, rivals in _EXCLUDES.items():
        for rival in rivals:
            if option in options.given and rival in stated:
                raise UsageError(f"{stated[rival]} does not go with {option}")


def _require_blank_cells(choice: Choice, table: Table) -> None:
    """An option may fill the blank cells of a column. `--liftoff` may also go unused."""
    if choice.varies or not (table.blanks_in(choice.key) or choice.key == LIFTOFF):
        raise UsageError(
            f"{choice.option} does not go with the column {name_of(choice.key)} of {table.name}, "
            "which states the same: keep one"
        )
