"""A departure as a CCSDS Orbit Ephemeris Message."""

from __future__ import annotations

import re

import numpy as np

from legacy_tools.core.errors import InputError
from legacy_tools.core.orbits.elements import period_s, state_to_elements
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import after, seconds_between
from legacy_tools.departure.solution import FiniteBurn
from legacy_tools.formats.oem import ORIGINATOR_LINE, Labels, Segment, oem_text

from .destinations import Case
from .legs import legs_of
from .request import Oem
from .saving import OutputFile
from .wording import body_name

_SIGNATURE = re.compile(rb"\ACCSDS_OEM_VERS.*\n.*\n" + ORIGINATOR_LINE.encode() + rb"\s+META_START")

_ASCENT_S = 600.0
"""The ascent is left out, so a true ignition may differ from the model's by about its length."""

_MOST_REVOLUTIONS = 3
"""The node of a low orbit drifts by half a degree in each, which is left out."""


def ephemeris_file(
    solution: FiniteBurn, case: Case, wanted: Oem, epoch: Epoch | None
) -> OutputFile:
    """The message, with a segment for each burn and coast so that none is interpolated across."""
    segments = []
    for leg in legs_of(solution):
        times_s = np.unique(np.floor(leg.times_s * 1e6)) / 1e6  # as the message can state them
        if len(times_s) > 1:
            segments.append(Segment(leg.name, times_s, solution.sample(times_s).state))
    ignition = _ignition_time(solution, epoch)
    labels = Labels(case.label, body_name(solution.departure.constants), wanted.frame_name)
    text = oem_text(labels, ignition, segments, wanted.version)
    path = case.folder / wanted.path.name if wanted.per_case else wanted.path
    return OutputFile(path, _SIGNATURE, [text.encode()])


def _ignition_time(solution: FiniteBurn, stated: Epoch | None) -> Epoch:
    """The user's time of ignition, or else the end of the park arc that begins at lift-off."""
    liftoff = solution.liftoff
    if liftoff is None:
        assert stated  # as an ephemeris needs one of the two
        return stated
    earliest = Epoch.from_calendar(*after(liftoff.utc, liftoff.park_coast_s).calendar())
    if stated is None:
        return earliest
    mu = solution.departure.constants.mu_km3_s2
    revolution_s = period_s(state_to_elements(solution.ignition, mu), mu) or 0.0
    late_s = seconds_between(earliest, stated)
    revolutions = min(round(late_s / revolution_s), _MOST_REVOLUTIONS)
    is_at_the_point = abs(late_s - revolutions * revolution_s) <= _ASCENT_S
    if not is_at_the_point or seconds_between(liftoff.utc, stated) < 0:
        raise InputError(
            f"--epoch contradicts --liftoff: after the lift-off at {liftoff.utc.isoformat()[:19]}, "
            f"the ignition is at {earliest.isoformat()[:19]}, or up to {_MOST_REVOLUTIONS} "
            f"revolutions of {revolution_s / 60:.1f} minutes later; leave out --epoch"
        )
    return stated
