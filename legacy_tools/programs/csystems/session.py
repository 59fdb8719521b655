"""What the batch runs and the menus of csystems-batch share: reading a file, and computing."""

from __future__ import annotations

import math
import warnings

from legacy_tools.cli.batch import Batch
from legacy_tools.core.earth.sidereal import sidereal_time
from legacy_tools.core.numeric import centred
from legacy_tools.formats.annotated.layout import Kind, Lines
from legacy_tools.formats.text import FileError, read_lines
from legacy_tools.programs import kinds

from . import input_files as csystems_files
from .calculations import USUAL, Calculation
from .conversions import Facts, Settings
from .input_records import has_date, read_facts
from .records import extended_report


class Session:
    def __init__(self, settings: Settings, batch: Batch, extended: bool, model_named: bool) -> None:
        self.settings, self.batch, self._extended = settings, batch, extended
        self._note_due = not model_named

    def read(self, name: str, calculation: Calculation | None) -> tuple[Calculation, Facts]:
        """A file's facts, and the calculation for them: the given one, or its kind's usual one."""
        lines = read_lines(name)
        kind = (calculation and calculation.kind) or _recognised(name, lines, calculation)
        calculation = calculation or next(each for each in USUAL if each.kind is kind)
        return calculation, read_facts(name, lines, kind, self.settings.earth, calculation.scale)

    def compute(self, calculation: Calculation, known: Facts) -> Facts:
        facts = calculation.run(self.settings, known)
        if self._note_due and "gast" in facts:
            self._note_due = False
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # the calculation has given them
                right = sidereal_time(facts["utc"], leap_seconds=self.settings.earth.leap_seconds)
            error_arcsec = 3600 * math.degrees(centred(facts["gast"] - right))
            self.batch.note(
                f"note: the original's sidereal time is off by {error_arcsec:+.2f} arcsec at this "
                "date, and so is every longitude; --model iau is right, --model legacy hides this"
            )
        return facts

    def body(self, calculation: Calculation, facts: Facts) -> str:
        text = calculation.body(facts)
        return text + extended_report(calculation.record(facts)) if self._extended else text


def _recognised(name: str, lines: Lines, time_calculation: Calculation | None) -> Kind:
    kind = kinds.recognise(lines)
    if kind is None and not any(lines):
        raise FileError("the file is empty", name)
    if kind is None and time_calculation:
        raise FileError("expected a state vector, flight path or geodetic file, for its date", name)
    if kind is None:
        raise FileError(
            "cannot tell what kind of file this is: name the calculation with --calc", name
        )
    if kind not in csystems_files.KINDS:
        raise kinds.wrong_kind(name, kind, csystems_files.STATE)
    if time_calculation and not has_date(kind):
        raise FileError(f"this is a {kind.name} file, which has no date: give one with --at", name)
    return kind
