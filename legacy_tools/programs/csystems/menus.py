"""The original's menus, whose calculations take user input, a data file or internal data."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from legacy_tools.cli.file_names import read_answer, unquoted
from legacy_tools.core.errors import InputError
from legacy_tools.core.time.epochs import Epoch, Scale
from legacy_tools.formats import datetimes
from legacy_tools.formats.clock_times import time_field
from legacy_tools.formats.fields import Field, whole_numbers
from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.text import plain

from . import input_files, inputs, prompts
from .annotated_files import read_values
from .calculation import AnyCalculation
from .calculations import CALCULATIONS
from .inputs import InputKind, InputValues
from .internal_data import InternalData
from .session import Session

_Answer = TypeVar("_Answer")

_TIME, _COORDINATES, _QUIT = "time", "coordinates", "quit"
_USER_INPUT, _DATA_FILE, _INTERNAL_DATA = "user input", "data file", "internal data"


class _EndOfInput(BaseException):
    """Ends the menus. It is no `Exception`, which would only fail the present calculation."""


class Menus:
    """The dialogue on standard input and output."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._batch = session.batch
        self._earth = session.settings.earth
        self._write = session.batch.output.write
        self._internal_data = InternalData()

    def run(self) -> None:
        """Offer calculations until the user quits, or the input ends."""
        self._write(f"\n\n TIME AND COORDINATE CALCULATIONS\n {'-' * 32}\n")
        try:
            while calculation := self._choose_calculation():
                self._calculate(calculation)
                self._write("\n\n")
            self._write("\n\n")
        except _EndOfInput:
            self._write("\n")
            self._batch.fail("the input ended before quit was chosen")

    def _choose_calculation(self) -> AnyCalculation | None:
        """The user's choice, or None to quit."""
        group = self._choose("TYPE OF CALCULATION", [_TIME, _COORDINATES, _QUIT])
        if group == _QUIT:
            return None
        title, letter = ("TIME", "t") if group == _TIME else ("COORDINATE", "c")
        offered = {each.summary: each for each in CALCULATIONS if each.code.startswith(letter)}
        return offered[self._choose(f"{title} CALCULATION", list(offered))]

    def _calculate(self, calculation: AnyCalculation) -> None:
        kind = calculation.takes
        sources = [_USER_INPUT, _DATA_FILE, _INTERNAL_DATA]
        if not kind.file_kind:
            sources.remove(_DATA_FILE)
        source = self._choose("DATA SOURCE", sources, gap="\n")
        self._write("\n" + calculation.heading)

        name = self._ask_file_name() if source == _DATA_FILE else calculation.name
        with self._batch.case(name):
            if source == _DATA_FILE:
                values = self._read_file(name, calculation)
            elif source == _USER_INPUT:
                values = self._ask_values(kind)
            else:
                values = self._internal_data.values_for(kind)
            computed = self._session.compute_case(calculation, values)
            self._batch.messages.enforce_strict()
            self._internal_data.keep(computed.internal_data())
            self._write(self._session.report_body(computed))

    def _read_file(self, name: str, calculation: AnyCalculation) -> InputValues:
        source = Source(name)
        if source.has_rows:
            raise InputError(
                "the menus take one case at a time, and this is a table or an ephemeris: "
                f"give it on the command line, with --calc {calculation.name}"
            )
        return source.read_annotated(
            partial(read_values, calculation=calculation, settings=self._session.settings)
        )

    def _ask_values(self, kind: InputKind[object]) -> InputValues:
        epoch = None
        if kind is inputs.UTC_JULIAN_DATE:
            epoch = self._ask_julian_date()
        elif kind.scale:
            epoch = self._ask_date_and_time(kind.scale)

        answers: dict[Field, float] = {}
        for field in kind.fields:
            deciding_field = prompts.SKIPPED_WHEN_ZERO.get(field)
            if deciding_field and answers[deciding_field] == 0:
                answers[field] = 0.0
            else:
                answers[field] = self._ask(prompts.prompt_for(field), field.read)
        return kind.values(epoch, list(answers.values()))

    def _ask_julian_date(self) -> Epoch[float]:
        def read(text: str) -> Epoch[float]:
            leap_seconds = self._earth.leap_seconds
            return datetimes.julian_date(text, "utc", leap_seconds, may_have_remark=True)

        return self._ask(prompts.JULIAN_DATE, read)

    def _ask_date_and_time(self, scale: Scale) -> Epoch[float]:
        date = self._ask(prompts.DATE, input_files.DATE.read)
        clock = self._ask(prompts.TIME[scale], time_field(scale).read)
        return datetimes.epoch_at(date, clock, scale, self._earth.leap_seconds)

    def _ask_file_name(self) -> str:
        if sys.stdin.isatty():
            self._batch.note("\nplease input the name of the data file")
        return unquoted(_next_answer())

    def _choose(self, title: str, entries: Sequence[str], gap: str = "") -> str:
        """Print a menu, and return the entry that the user selects."""
        width = len(f"<{len(entries)}>")
        self._write(f"\n\n {title} MENU\n\n")
        for number, entry in enumerate(entries, 1):
            self._write(f"  {f'<{number}>':{width}} {entry}\n\n")
        self._write(gap)
        selection = Field("selection", allowed=whole_numbers(1, len(entries)))
        return entries[int(self._repeat_until_good(" selection? ", selection.read)) - 1]

    def _ask(self, question: str, read: Callable[[str], _Answer]) -> _Answer:
        return self._repeat_until_good(f"\n{question}\n? ", read)

    def _repeat_until_good(self, prompt: str, read: Callable[[str], _Answer]) -> _Answer:
        """Prompt until `read` accepts an answer. Piped answers are echoed, as a terminal would."""
        while True:
            self._write(prompt)
            answer = _next_answer()
            if not (sys.stdin.isatty() and sys.stdout.isatty()):
                self._write(answer + "\n")
            try:
                return read(plain(answer))
            except InputError as error:
                self._batch.note(str(error))


def _next_answer() -> str:
    sys.stdout.flush()
    answer = read_answer()
    if answer is None:
        raise _EndOfInput
    return answer
