"""The original's menus: user input, data file and internal data."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from typing import Any

from legacy_tools.cli.options import read_answer, unquoted
from legacy_tools.core.errors import InputError
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.formats import datetimes
from legacy_tools.formats.annotated.layout import Kind
from legacy_tools.formats.text import plain
from legacy_tools.formats.values import whole

from . import prompts
from .calculations import CALCULATIONS, Calculation
from .conversions import Facts
from .input_records import epoch_of, facts_of
from .session import Session

_FACT_WORDS = {
    "utc": "UTC date",
    "tdb": "TDB date",
    "place": "geodetic coordinates",
    "state": "state vector",
    "elements": "classical elements",
    "path": "flight path coordinates",
    "equinoctial": "modified equinoctial elements",
}


class _EndOfInput(BaseException):
    """Ends the menus, past the batch's handling of one calculation's errors."""


class Menus:
    def __init__(self, session: Session) -> None:
        self._session, self._batch = session, session.batch
        self._earth = session.settings.earth
        self._write = session.batch.output.write
        self._internal: Facts = {}

    def run(self) -> None:
        self._write(f"\n\n TIME AND COORDINATE CALCULATIONS\n {'-' * 32}\n")
        try:
            while (
                group := self._choose("TYPE OF CALCULATION", ["time", "coordinates", "quit"])
            ) < 3:
                self._calculate("TIME" if group == 1 else "COORDINATE")
                self._write("\n\n")
            self._write("\n\n")
        except _EndOfInput:
            self._write("\n")
            self._batch.fail("the input ended before quit was chosen")

    def _calculate(self, group: str) -> None:
        offered = [each for each in CALCULATIONS if each.code[:1] == group[0].lower()]
        calculation = offered[self._choose(f"{group} CALCULATION", [c.entry for c in offered]) - 1]
        sources = ["user input", *(["data file"] if calculation.kind else []), "internal data"]
        source = sources[self._choose("DATA SOURCE", sources, gap="\n") - 1]
        self._write("\n" + calculation.heading)

        def work(name: str) -> None:
            if source == "data file":
                known = self._session.read(name, calculation)[1]
            else:
                known = (
                    self._typed(calculation) if source == "user input" else self._kept(calculation)
                )
            facts = self._session.compute(calculation, known)
            self._internal |= facts
            self._write(self._session.body(calculation, facts))

        self._batch.attempt(self._file_name() if source == "data file" else calculation.name, work)

    def _choose(self, title: str, entries: Sequence[str], gap: str = "") -> int:
        width = len(f"<{len(entries)}>")
        listed = "".join(f"  {f'<{n}>':{width}} {entry}\n\n" for n, entry in enumerate(entries, 1))
        self._write(f"\n\n {title} MENU\n\n{listed}{gap}")
        return int(self._ask(" selection? ", whole(1, len(entries))))

    def _ask(self, prompt: str, parse: Callable[[str], Any]) -> Any:
        """Ask until the answer is good. Piped answers are echoed, as a terminal would."""
        while True:
            self._write(prompt)
            answer = self._answer()
            if not (sys.stdin.isatty() and sys.stdout.isatty()):
                self._write(answer + "\n")
            try:
                return parse(plain(answer))
            except InputError as error:
                self._batch.note(str(error))

    def _answer(self) -> str:
        sys.stdout.flush()
        answer = read_answer()
        if answer is None:
            raise _EndOfInput
        return answer

    def _file_name(self) -> str:
        if sys.stdin.isatty():
            self._batch.note("\nplease input the name of the data file")
        return unquoted(self._answer())

    def _typed(self, calculation: Calculation) -> Facts:
        if calculation.kind:
            return facts_of(calculation.kind, self._items(calculation.kind), self._earth)
        if calculation.name == "calendar-date":
            parts = self._ask(f"\n{prompts.JULIAN_DATE}\n? ", datetimes.julian_date)
            return {"utc": Epoch.from_julian_date(*parts, leap_seconds=self._earth.leap_seconds)}
        values = {
            "date": self._ask(f"\n{prompts.DATE}\n? ", datetimes.date),
            "time": self._ask(f"\n{prompts.TIME[calculation.scale]}\n? ", datetimes.clock),
        }
        return {calculation.scale: epoch_of(values, calculation.scale, self._earth)}

    def _items(self, kind: Kind) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for item in kind.items:
            skipped = values.get(prompts.SKIPPED_WHEN_ZERO.get(item.name, "")) == 0
            prompt = f"\n{prompts.BY_ITEM[item.name]}\n? "
            values[item.name] = 0.0 if skipped else self._ask(prompt, item.parse)
        return values

    def _kept(self, calculation: Calculation) -> Facts:
        lacking = [_FACT_WORDS[name] for name in calculation.needs if name not in self._internal]
        if lacking:
            raise InputError(
                f"the internal data has no {' and no '.join(lacking)} yet: "
                "first run a calculation that takes or gives them"
            )
        return self._internal
