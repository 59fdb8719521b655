"""Vector tables of JPL Horizons, as text or CSV. Several may follow each other in a file.

A table has a header of `Name : value` lines, then the titles of its columns, and then its states
between the lines $$SOE and $$EOE.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from legacy_tools.core.lengths import ASTRONOMICAL_UNIT_KM as AU_KM
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.formats.centers import Center, center_named
from legacy_tools.formats.frame_names import NamedFrame, frame_named
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.tables.block import SourceRows
from legacy_tools.formats.tables.columns import Wanted
from legacy_tools.formats.tables.times import Clock
from legacy_tools.formats.text import FileError, plain

from .ephemeris import NumberedLines, Segment, StateText, broken_state, reading_of

_UNITS = {"KM-S": (1.0, 1.0), "KM-D": (1.0, 1 / DAY_S), "AU-D": (AU_KM, AU_KM / DAY_S)}
_LABELS = ("X", "Y", "Z", "VX", "VY", "VZ")
_SETTING = re.compile(
    r"(target body name|center body name|center-site name|output units|output type"
    r"|reference frame|reference plane|coordinate syste?m)\s*:(.*)",
    re.IGNORECASE,
)
_MOST_TITLE_LINES = _MOST_RECORD_LINES = 20
_DATE = re.compile(r"A\.D\. (\d{4})-([A-Za-z]{3})-(\d\d) (\d\d:\d\d:\d\d(?:\.\d+)?)")
_RECORD_START = re.compile(r"[\d.]+\s*=|.*(A\.D|B\.C)\.")
_LABEL = re.compile(r"\b([A-Z]\w{0,4}) ?=")


def read(stream: Stream, wanted: Wanted) -> SourceRows:
    """The states of every table in the file."""
    return reading_of(_states(stream), "a JPL Horizons file", stream, wanted)


def _states(stream: Stream) -> Iterator[StateText]:
    # A spreadsheet that has saved the file pads its lines with separators, and quotes some.
    lines = (
        (number, plain(line).replace('"', "").strip().rstrip(",; \t"))
        for number, line in stream.numbered_lines()
    )
    while header := _next_header(lines, stream.name):
        segment = header.segment()
        records = _table_lines(lines, stream.name)
        if header.separator:
            yield from _csv_states(records, header, segment)
        else:
            yield from _text_states(records, header, segment)


class _Header:
    """What stands above $$SOE: settings by their lower-case names, and the columns' titles."""

    def __init__(self, settings: dict[str, str], titles: str, name: str, line: int) -> None:
        self._settings, self._name, self._line = settings, name, line
        is_one_line = "\n" not in titles
        self.separator = next((mark for mark in ";,\t" if mark in titles and is_one_line), "")
        self.titles = [title.strip().upper() for title in titles.split(self.separator or None)]

    def segment(self) -> Segment:
        """What holds for the table's states. A table that has none is refused for what it is."""
        self._require_states()
        units = self._setting("output units").upper()
        if units not in _UNITS:
            raise self._refusal(f'table in the units "{units}": we read KM-S, KM-D and AU-D')
        kind = self._settings.get("output type", "GEOMETRIC")
        doubt = f'the states are "{kind}": they are shifted by the light time, and not geometric'
        return Segment(
            self._frame(),
            self._center(),
            self._clock(),
            self._settings.get("target body name", ""),
            *_UNITS[units],
            warning="" if kind.upper().startswith("GEOMETRIC") else doubt,
        )

    def _refusal(self, what: str) -> FileError:
        return FileError(f"this is a JPL Horizons {what}", self._name, self._line)

    def _setting(self, name: str) -> str:
        if name not in self._settings:
            raise self._refusal(f'table without its "{name.capitalize()}" line: keep the header')
        return self._settings[name]

    def _require_states(self) -> None:
        if all(label in self.titles for label in _LABELS):
            return
        if any(title.startswith(("DATE_", "R.A.")) for title in self.titles):
            raise self._refusal("observer table, which has no states: ask for a vector table")
        if "EC" in self.titles:
            raise self._refusal("table of orbital elements: ask for a vector table")
        if "X" in self.titles:
            raise self._refusal("table of positions, with no velocities: ask for the state vector")
        if "VX" in self.titles or "RG" in self.titles:
            raise self._refusal("table with no positions: ask for the state vector")
        raise self._refusal("table without the titles X Y Z VX VY VZ: keep the header")

    def _frame(self) -> NamedFrame:
        """Files from before 2021 name the plane on a line of its own."""
        frame = frame_named(self._setting("reference frame"))
        if frame.axes not in ("j2000", "ecliptic"):  # ITRF93 there names a pole, and does not turn
            frame = NamedFrame(frame.name, None)
        for setting in ("coordinate systm", "coordinate system", "reference plane"):
            plane = self._settings.get(setting, "")
            if frame.axes == "j2000" and re.match(r"(?i)ecliptic(?!.*date)", plane):
                return NamedFrame("Ecliptic of J2000.0", "ecliptic")
            if plane and not re.match(r"(?i)earth mean equator and equinox of ref|frame", plane):
                return NamedFrame(f"{frame.name}, {plane}", None)
        return frame

    def _center(self) -> Center:
        body = self._setting("center body name")
        site = self._settings.get("center-site name", "BODY CENTER")
        if site.upper() not in ("BODY CENTER", "GEOCENTRIC"):
            raise self._refusal(f'table seen from the site "{site}": ask for the body\'s centre')
        return center_named(body)

    def _clock(self) -> Clock:
        """The scale is in the first title, as in JDTDB or `Calendar Date (UT)`."""
        scale = re.search(r"\bJD([A-Z]+)|DATE ?\(([A-Z]+) ?\)", " ".join(self.titles))
        return Clock((scale[1] or scale[2]) if scale else "TDB")


def _next_header(lines: NumberedLines, name: str) -> _Header | None:
    """Read up to the next $$SOE. The titles are the last text before it, under a row of stars."""
    settings: dict[str, str] = {}
    titles: list[str] = []
    after_stars = False
    for number, text in lines:
        if text == "$$SOE":
            return _Header(settings, "\n".join(titles), name, number)
        if text == "$$EOE":
            raise FileError("the Horizons table that ends here has no $$SOE", name, number)
        if setting := _SETTING.match(" ".join(text.split())):
            settings[setting[1].lower()] = setting[2].partition("{")[0].strip()
            titles = []
        elif text.startswith("***"):
            after_stars = True
        elif text:
            titles = [text] if after_stars else [*titles[-_MOST_TITLE_LINES:], text]
            after_stars = False
    return None


def _table_lines(lines: NumberedLines, name: str) -> NumberedLines:
    """The lines up to $$EOE. Without that, the last one may be cut, and so is not given."""
    held = None
    for number, text in lines:
        if text and held:
            yield held
        if text == "$$EOE":
            return
        if text == "$$SOE" or _SETTING.match(text):
            break
        if text:
            held = number, text
    raise FileError("the Horizons table is cut short: it has no $$EOE", name, held and held[0])


def _time(text: str) -> str:
    """A record's calendar date, which has rounder seconds than its Julian date, else that."""
    date = _DATE.search(text)
    if date and int(date[1]) > 1582:  # earlier dates are in the Julian calendar
        return f"{date[3]} {date[2]} {date[1]} {date[4]}"
    return re.split(r"[\s,;=]", text, maxsplit=1)[0]


def _csv_states(lines: NumberedLines, header: _Header, segment: Segment) -> Iterator[StateText]:
    positions = [header.titles.index(label) for label in _LABELS]
    for number, text in lines:
        cells = text.split(header.separator)
        if len(cells) == len(header.titles):
            yield StateText(segment, number, _time(text), [cells[each] for each in positions])
        else:
            error = f"expected {len(header.titles)} cells, found {len(cells)}"
            yield broken_state(segment, number, error)


def _text_states(lines: NumberedLines, header: _Header, segment: Segment) -> Iterator[StateText]:
    """A record is a line with its time, one with its position and one with its velocity."""
    record: list[tuple[int, str]] = []
    for number, text in lines:
        if record and _RECORD_START.match(text):
            yield _text_state(record, header, segment)
            record = []
        if len(record) < _MOST_RECORD_LINES:
            record.append((number, " ".join(text.split())))
    if record:
        yield _text_state(record, header, segment)


def _text_state(record: list[tuple[int, str]], header: _Header, segment: Segment) -> StateText:
    (line, time), *rest = record
    _, *parts = _LABEL.split(" ".join(text for _, text in rest))
    if parts:
        labels, cells = parts[0:12:2], parts[1:12:2]
        is_whole = tuple(labels) == _LABELS and "X" not in parts[12::2]
    else:
        vectors = [text.split() for _, text in rest]
        lines_due = 3 if "LT" in header.titles else 2  # light time, range and range rate follow
        is_whole = [len(vector) for vector in vectors] == [3] * lines_due
        cells = [value for vector in vectors[:2] for value in vector]
    if not is_whole:
        return broken_state(segment, line, "expected one each of X Y Z VX VY VZ under this time")
    return StateText(segment, line, _time(time), cells)
