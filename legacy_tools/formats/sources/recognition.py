"""Tell by its content what an input is, and hand it to the reader of that format.

A format is a module here with a function `read(stream, wanted)`, and a line in `FORMATS`. The
readers need NumPy and are loaded on use, so that an annotated file starts without them.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from legacy_tools.core.errors import InputError
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.text import FileError

from . import shapes

if TYPE_CHECKING:
    from legacy_tools.formats.tables.block import SourceRows
    from legacy_tools.formats.tables.columns import Wanted

Values = TypeVar("Values")

_LONGEST_HEADER = 200_000


class Format(NamedTuple):
    """A format, with a pattern that the start of its files holds, and the module that reads it."""

    name: str
    pattern: str
    reader: str


_TLE_LINE_1 = (
    r"^[ \t]*1 [ \w]{5}[A-Z ] .{8} [ \d]{5}\.\d{4}.{30,50}$"  # in its columns
    r"|^[ \t]*1[ \t]+\w{1,5}[UCS][ \t].{0,12}\d{5}\.\d{8}[ \t]"  # with blanks lost or added
    r"""(?!.*[,;|\t] ?"?2 [ \w]{5} )"""  # but not in a table, where line 2 is in another cell
)

_OMM = (
    r"\A(?![\s\S]*CCSDS_O[PE]M_VERS)[\s\S]*^[ \t]*CCSDS_OMM_VERS[ \t]*="
    r"|\A\s*(?=<)(?![\s\S]*<(\w+:)?o[pe]m\b)[\s\S]*<(\w+:)?omm\b"
    # Our own results may have an OMM's keywords among the columns that pass through.
    r'|\A[\s\[]*\{(?![^}]*"calculation")[^}]*"MEAN_MOTION"\s*:'
    r"|^(?!.*\bcalculation\b)(?=.*\bMEAN_MOTION\b)(?=.*\b(BSTAR|NORAD_CAT_ID)\b)"
    r'[^<{\n]*?\bRA_OF_ASC_NODE"?[ ]*([,;|\t]|$)'
)

TABLE = Format("table", "", "legacy_tools.formats.tables.table")
WORKBOOK = Format("workbook", "", ".workbook")
JSON_LINES = Format(
    "JSON lines",
    r'\A\s*\{ ?"(file" ?:.*|(?!.*"result" ?:)[^][{\n]*)\}[ \t]*$',
    "legacy_tools.formats.tables.json_lines",
)
FORMATS = (
    Format("CCSDS OMM", _OMM, ".omm"),
    JSON_LINES,
    Format(
        "CCSDS message in XML", r"\A\s*<(\?xml|!|(\w+:)?(ndm|[oa][epmc]m|[tcr]dm)\b)", ".ccsds_xml"
    ),
    Format("CCSDS message", r"^[ \t]*(CCSDS_[A-Z]{3}_VERS[ \t]*=|META_START\b)", ".ccsds_kvn"),
    Format("JPL Horizons file", r'^[ \t"]*\$\$SOE[ \t",;]*$', ".horizons"),
    Format("STK ephemeris", r"\Astk\.v\.\d|^[ \t]*(stk\.v\.\d|BEGIN[ \t]+Ephemeris\b)", ".stk"),
    Format("two-line elements", _TLE_LINE_1, ".tle"),
)

WHAT_WE_READ = (
    "we read annotated input files (see --example), tables (CSV, tab or blank separated, .xlsx), "
    "CCSDS OPM, OEM and OMM, JPL Horizons vectors, STK ephemerides, GMAT reports and TLEs"
)
_OTHER_SIGNATURES = {
    b"% hyper_socs.dat": "a result of hyper-socs, and no input: give its solution CSV or its OEM",
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password: save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip: unpack it, or pipe it through gunzip",
    b"DAF/": "a binary SPICE kernel: export its states as a table",
    b"%PDF-": "a PDF document: save its table as CSV",
}
_OTHER_TEXT_FILES = {
    r'\A\s*\{.*"result"\s*:|\\n\$\$SOE\\n': "JPL Horizons' answer in JSON: ask for format=text",
    r"^API SOURCE: NASA/JPL Horizons|^JPL/HORIZONS|^Target body name:": (
        "a JPL Horizons page with no table between $$SOE and $$EOE: ask for a vector table"
    ),
    r"^Create Spacecraft ": "a GMAT script: run it, and give the report or the OEM that it writes",
}
_OTHER_EPHEMERIDES = {
    r"\A#[a-d ][PV ]\d{4} .*\n## ": f"an SP3 orbit file, which we do not read; {WHAT_WE_READ}",
    r"^ephemeris_start:.*_stop:": f"an ITC ephemeris, which we do not read; {WHAT_WE_READ}",
}
"""They would pass for tables."""


class Source:
    """An input by its name, or `-` for standard input. `format` is None for an annotated file.

    Looking at an input never fails. What is wrong with it is raised when it is read.
    """

    def __init__(self, name: str, *, known_as_annotated: bool = False) -> None:
        self.name = name
        self.stream = Stream(name)
        self._refusal: InputError | None = None
        self.format: Format | None = None
        try:
            self.format = None if known_as_annotated else self._recognise()
        except InputError as error:
            self._refusal = error
            self.format = TABLE if _is_named_as_table(name) else None

    @property
    def is_annotated_file(self) -> bool:
        """Whether this is a file that passes for an annotated one, and can be opened again."""
        return not (self.has_rows or self._refusal or self.stream.is_pipe)

    @property
    def has_rows(self) -> bool:
        """Whether this is a table or an ephemeris, which `read` takes, and no annotated file."""
        return self.format is not None

    def read(self, wanted: Wanted) -> SourceRows:
        """Read the header, and leave the rows to be read as they are asked for.

        A file of no known format is tried as a table.
        """
        if self._refusal:
            raise self._refusal
        reader = import_module((self.format or TABLE).reader, __package__)
        reading: SourceRows = reader.read(self.stream, wanted)
        return reading

    def read_annotated(self, read: Callable[[str, list[str]], Values]) -> Values:
        """What `read` makes of the name and the lines. A stranger is refused as unrecognised."""
        if self._refusal:
            raise self._refusal
        try:
            return read(self.name, self.stream.lines())
        except InputError:
            text = self.stream.start_text()
            if shapes.resembles_annotated(text):
                raise
            finding = "the format is not recognised" if text.strip() else "the file is empty"
            finding = "this is a binary file" if "\0" in text else finding
            raise FileError(f"{finding}: {WHAT_WE_READ}", self.name) from None

    def _recognise(self) -> Format | None:
        start = self.stream.start()
        if start.startswith(b"PK\x03\x04"):
            return WORKBOOK
        for signature, what in _OTHER_SIGNATURES.items():
            if start.startswith(signature):
                raise FileError(f"this is {what}", self.name)
        text = self.stream.start_text()[:_LONGEST_HEADER]
        # The title of an annotated file is free text, and may well hold a TLE or a header.
        if shapes.is_plainly_annotated(text) and "$$SOE" not in text:
            return None
        for each in FORMATS:
            if re.search(each.pattern, text, re.MULTILINE | re.IGNORECASE):
                return each
        self._refuse_if_any_of(_OTHER_EPHEMERIDES, text)
        if shapes.is_table(text):
            return TABLE
        if not shapes.resembles_annotated(text):
            self._refuse_if_any_of(_OTHER_TEXT_FILES, text)
        return TABLE if _is_named_as_table(self.name) else None

    def _refuse_if_any_of(self, formats: Mapping[str, str], text: str) -> None:
        for pattern, what in formats.items():
            if re.search(pattern, text, re.MULTILINE):
                raise FileError(f"this is {what}", self.name)


def _is_named_as_table(name: str) -> bool:
    """The name decides only where the content does not, so that a refusal speaks of a table."""
    return name.lower().endswith((".csv", ".tsv"))
