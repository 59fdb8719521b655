"""A departure as a CCSDS Orbit Ephemeris Message."""

from __future__ import annotations

import re

import numpy as np

from legacy_tools.core.solar_system.arrival import Flight
from legacy_tools.core.solar_system.ephemeris import tdb_epoch, tdb_seconds
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import seconds_between
from legacy_tools.departure.solution import FiniteBurn
from legacy_tools.formats.oem import ORIGINATOR_LINE, Labels, Segment, oem_text

from .destinations import Case
from .legs import legs_of, wait_of
from .request import Oem
from .saving import OutputFile
from .wording import body_name

_SIGNATURE = re.compile(rb"\ACCSDS_OEM_VERS.*\n.*\n" + ORIGINATOR_LINE.encode() + rb"\s+META_START")


def ephemeris_file(solution: FiniteBurn, case: Case, wanted: Oem) -> OutputFile:
    """The message, with a segment for each burn and coast so that none is interpolated across.

    It begins at any tracked state, and runs on to any arrival.
    """
    ignition = solution.ignition_utc
    assert ignition  # as an ephemeris needs a date
    segments = []
    for leg in [*wait_of(solution), *legs_of(solution)]:
        # As the message can state them, which is to the microsecond.
        times_s = np.unique(leg.times_s.round(6)).clip(leg.times_s[0], leg.times_s[-1])
        if len(times_s) > 1:
            segments.append(Segment(leg.name, times_s, solution.sample(times_s).state))
    if solution.cruise:
        segments.append(_cruise(solution.cruise, ignition))
    labels = Labels(case.label, body_name(solution.departure.constants), wanted.frame_name)
    text = oem_text(labels, ignition, segments, wanted.version)
    path = case.folder / wanted.path.name if wanted.per_case else wanted.path
    return OutputFile(path, _SIGNATURE, [text.encode()])


def _cruise(flight: Flight, ignition: Epoch) -> Segment:
    flight_s = flight.sample_times_s()
    instants = tdb_epoch(tdb_seconds(flight.start) + flight_s)
    times_s = np.asarray(seconds_between(ignition, instants))
    return Segment(f"cruise to {flight.body.title()}", times_s, flight.states(flight_s))
