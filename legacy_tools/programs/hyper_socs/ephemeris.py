"""A departure as a CCSDS Orbit Ephemeris Message."""

from __future__ import annotations

import re

import numpy as np

from legacy_tools.core.errors import InputError, note, warn
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import shifted, to_tt, to_utc
from legacy_tools.departure.solution import FiniteBurn
from legacy_tools.formats.oem import ORIGINATOR_LINE, Segment, oem_text

from .destinations import Case
from .legs import legs_of
from .request import Ephemeris
from .saving import OutputFile

_SIGNATURE = re.compile(
    rb"\ACCSDS_OEM_VERS.*\n.*\n"
    + ORIGINATOR_LINE.encode()
    + rb"\s+META_START\s+OBJECT_NAME = (?P<stem>[\w.-]+)"
)


def ephemeris_file(solution: FiniteBurn, case: Case, wanted: Ephemeris) -> OutputFile:
    """The message, with a segment for each burn and coast so that none is interpolated across."""
    segments = []
    for leg in legs_of(solution):
        times_s = np.unique(np.floor(leg.times_s * 1e6)) / 1e6  # as the message can state them
        if len(times_s) > 1:
            segments.append(Segment(leg.name, times_s, solution.sample(times_s).state))
    ignition = _ignition_time(solution, wanted.ignition)
    text = oem_text(case.label, wanted.frame_name, ignition, segments, wanted.version)
    path = case.folder / wanted.path.name if wanted.per_case else wanted.path
    return OutputFile(path, _SIGNATURE, [text.encode()])


def _ignition_time(solution: FiniteBurn, stated: Epoch | None) -> Epoch:
    """The user's time of ignition, or else the end of the park arc that begins at lift-off."""
    liftoff = solution.liftoff
    if stated is not None:
        if liftoff and stated.julian_date < liftoff.utc.julian_date:
            warn(f"--epoch puts the ignition before the lift-off, at {liftoff.utc.isoformat()}")
        return stated
    if liftoff is None:
        raise InputError("an ephemeris needs the time of ignition, or a lift-off")
    tt = shifted(to_tt(liftoff.utc), liftoff.park_coast_s, "tt")
    ignition = Epoch.from_calendar(*to_utc(tt).calendar())  # in whole microseconds
    note(
        f"the ephemeris begins at {ignition.isoformat()}, which is the lift-off plus the coast "
        "over the park arc; that leaves out the ascent, and --epoch sets another time"
    )
    return ignition
