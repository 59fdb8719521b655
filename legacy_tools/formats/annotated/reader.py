"""The one reader of annotated files: by documented line, else by the order of the values."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from legacy_tools.core.errors import InputError, warn
from legacy_tools.formats.text import FileError
from legacy_tools.formats.values import remark_of

from .layout import Item, Kind, Lines, annotations_of, is_on_its_lines, line_at, mentions

_OTHER_UNITS = (
    r"m|met(er|re)s|m/s(ec)?|mps|mi|miles|nmi|au|rad|radians|kn|lb[sfm]?|t|tonnes|min|minutes|hr|"
    r"hours|days|w|west|south|[ecmp][sd]t|ces?t|tdb|tt|tai|gps|local|(utc|gmt) ?[-+] ?0*[1-9]\S*|"
    r"\d.*"  # as in 30 deg 15 min
)
_IMPERIAL, _METRIC = r"|ft\S*|feet\S*|fps", r"|km\S*|kilomet\S*|kps"


class Reading:
    """A file's values by item name, each with its line."""

    def __init__(self, name: str, kind: Kind, lines: Lines, numbers: Sequence[int]) -> None:
        self.name, self.kind, self.numbers = name, kind, numbers
        self.values: dict[str, Any] = {}
        for item, number in zip(kind.items, numbers, strict=True):
            text = line_at(lines, number)
            try:
                self.values[item.name] = item.parse(text)
            except InputError as error:
                raise self.refusal(item.name, str(error)) from None
            if not item.find and (" " in text or "\t" in text):
                self._doubt_remark(item, number, remark_of(text))

    def refusal(self, item_name: str, cause: str) -> FileError:
        """The error for a value that is wrong, alone or beside the others."""
        index = [item.name for item in self.kind.items].index(item_name)
        return FileError(f"{item_name}: {cause}", self.name, self.numbers[index])

    def _doubt_remark(self, item: Item, number: int, remark: str) -> None:
        """Warn of a remark that would change the value, if it counted."""
        units = _OTHER_UNITS + (_METRIC if self.kind.in_feet(self.values) else _IMPERIAL)
        if "degrees" in item.annotation:
            units += "|s"
        if remark and re.fullmatch(rf"(deg\w*\.? *)?({units})", remark.lower()):
            warn(
                f'line {number}: {item.name}: "{remark}" is a remark, and does not change the value'
            )


def read(name: str, lines: Lines, kind: Kind) -> Reading:
    """Read a file's lines as one kind, or raise `FileError`."""
    documented = is_on_its_lines(kind, lines)
    if documented:
        numbers = [item.line for item in kind.items]
        _doubt_order(name, lines, kind, numbers)
    else:
        from legacy_tools.programs import kinds

        from . import by_order

        kinds.refuse_other_kind(name, lines, kind)
        numbers = by_order.value_lines(name, lines, kind)
    for index, item in enumerate(kind.items):
        if item.find:
            numbers[index] = item.find(lines, numbers[index - 1], item.line if documented else None)
    return Reading(name, kind, lines, numbers)


def _doubt_order(name: str, lines: Lines, kind: Kind, numbers: list[int]) -> None:
    """The lines decide, as in the originals. Annotations that contradict them earn a warning."""
    unmatched = [
        (item, annotation)
        for item, annotation in zip(kind.items, annotations_of(lines, numbers), strict=True)
        if item.annotation and not mentions(annotation, item)
    ]
    for item, annotation in unmatched:
        for other, _ in unmatched:
            if item is not kind.items[0] and mentions(annotation, other):
                warn(f"line {item.line} is read as {item.name}, but is annotated as {other.name}")
                break
    if len(unmatched) > len(kind.items) / 2:
        from legacy_tools.programs import kinds

        kinds.refuse_other_kind(name, lines, kind)
