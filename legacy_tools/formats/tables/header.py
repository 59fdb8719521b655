"""Find a CSV table's delimiter, header, units and decimal mark in its first lines."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from legacy_tools.formats.text import FileError, plain
from legacy_tools.programs.hyperbola.input_file import FOOT_KM

SAMPLE_LINES = 200


class Column(NamedTuple):
    """A column that is wanted: the names that it goes by, and its units' sizes in our own."""

    name: str
    aliases: str
    units: dict[str, float]


def _spelled(sizes: dict[str, float]) -> dict[str, float]:
    return {word: size for words, size in sizes.items() for word in words.split()}


# Units are compared as `_bare` leaves them, so km/s, km_s and km s^-1 need no entry each.
_LENGTHS = _spelled(
    {
        "km kilometers kilometres": 1.0,
        "m meters metres": 1e-3,
        "ft feet": FOOT_KM,
        "nmi": 1.852,
    }
)
_SPEEDS = _spelled({"kps": 1.0, "mps": 1e-3, "fps": FOOT_KM}) | {
    length + per: size
    for length, size in _LENGTHS.items()
    for per in ("s", "sec", "second", "s1", "pers", "persec", "persecond")
}
_ENERGIES = {
    length + per: size**2
    for length, size in _LENGTHS.items()
    for per in ("2s2", "2sec2", "s2", "sec2")
}
_ANGLES = _spelled({"deg degree degrees °": 1.0, "rad radian radians": 180 / math.pi})

STATE_COLUMNS = (
    *(Column(f"r{axis}", f"r{axis}|{axis}", _LENGTHS) for axis in "xyz"),
    *(Column(f"v{axis}", f"v{axis}", _SPEEDS) for axis in "xyz"),
)
TARGET_COLUMNS = (
    Column("c3", "c3", _ENERGIES),
    Column("rla", "rla", _ANGLES),
    Column("dla", "dla", _ANGLES),
)


class Header(NamedTuple):
    """`wanted` has each column's position and unit factor; `others` the rest's and their names."""

    delimiter: str
    lines: int
    width: int
    wanted: list[tuple[int, float]]
    others: list[tuple[int, str]]
    decimal_comma: bool = False


_NUMERIC = re.compile(r"[-+]?[.,]?\d[-+.,\ddDeE]*")


def find_header(name: str, sample: list[str], columns: Sequence[Column]) -> Header:
    splits = {mark: [_cells(line, mark) for line in sample] for mark in ",;\t|"}
    for find in (_named_header, _bare_header):
        for mark in ";\t|,":
            if header := find(name, splits[mark], mark, columns):
                return header._replace(decimal_comma=_has_decimal_commas(splits[mark], header))
    names = " ".join(column.name for column in columns)
    raise FileError(
        f"expected a header with the columns {names}, or {len(columns)} columns of numbers and "
        f"no header{_nearest_miss(splits, columns)}",
        name,
    )


def _cells(line: str, mark: str) -> list[str]:
    try:
        row = next(csv.reader([line], delimiter=mark, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [cell.strip() for cell in row]


def _bare(unit: str) -> str:
    return re.sub(r"[^\w°]|_", "", unit.lower().replace("²", "2"))


def _unit_in(title: str, column: Column) -> str | None:
    """The unit, perhaps none, with which a title names this column; None if it does not."""
    match = re.fullmatch(rf"[#%\s]*(?:{column.aliases})((?:[\W_].*)?)", plain(title).lower())
    return _bare(match[1]) if match else None


def _lacking(row: list[str], columns: Sequence[Column]) -> list[str]:
    return [c.name for c in columns if all(_unit_in(title, c) is None for title in row)]


def _nearest_miss(splits: dict[str, list[list[str]]], columns: Sequence[Column]) -> str:
    rows = (row for rows in splits.values() for row in rows[:20])
    lacking = min((_lacking(row, columns) for row in rows), key=len, default=[])
    return f"; the header lacks {' '.join(lacking)}" if 0 < len(lacking) < len(columns) else ""


def _named_header(
    name: str, rows: list[list[str]], mark: str, columns: Sequence[Column]
) -> Header | None:
    line = next((n for n, row in enumerate(rows, 1) if not _lacking(row, columns)), None)
    if line is None:
        return None
    above, titles = rows[: line - 1], rows[line - 1]
    positions = [_position(name, line, titles, column) for column in columns]
    units = [_unit_in(titles[p], c) or "" for p, c in zip(positions, columns, strict=True)]
    below = rows[line] if line < len(rows) else []
    if len(below) > max(positions) and all(re.match(r"\W*[^\W\d]|°", below[p]) for p in positions):
        second = [_bare(below[position]) for position in positions]
        if any(unit in c.units for unit, c in zip(second, columns, strict=True)) or (
            not {"nan", "na", "inf"} & set(second)
        ):
            line, units = line + 1, second  # a row of units under the names
    for unit, column in zip(units, columns, strict=True):
        if unit and unit not in column.units:
            raise FileError(f'{column.name}: the unit "{unit}" is not known', name, line)
    _refuse_stray_units(name, above, columns, units)
    factors = [column.units.get(unit, 1.0) for unit, column in zip(units, columns, strict=True)]
    others = [
        (position, title or f"column_{position + 1}")
        for position, title in enumerate(titles)
        if position not in positions and (title or _is_used(rows[line:], position))
    ]
    width = max(positions + [position for position, _ in others]) + 1
    return Header(mark, line, width, list(zip(positions, factors, strict=True)), others)


def _refuse_stray_units(
    name: str, above: list[list[str]], columns: Sequence[Column], units: list[str]
) -> None:
    """A column without a unit is in ours, unless a title or a neighbour suggests another."""
    hints = [
        (line, word)
        for line, row in enumerate(above, 1)
        # A word after a number, as in "errors of 100 m", is that number's unit.
        for measured, word in re.findall(r"(\d\s*)?([^\W\d_][\w/^*-]*)", ",".join(row))
        if not measured and word != "M"
    ]
    hints += [(len(above) + 1, unit) for unit in units]
    for column, unit in zip(columns, units, strict=True):
        family = _ANGLES if column.units is _ANGLES else _LENGTHS | _SPEEDS | _ENERGIES
        for line, word in hints:
            if not unit and family.get(_bare(word), 1.0) != 1.0:
                raise FileError(
                    f'{column.name}: this line names the unit "{word}", and the column has none: '
                    "give each column's unit after its name",
                    name,
                    line,
                )


def _is_used(rows: list[list[str]], position: int) -> bool:
    return any(row[position] for row in rows if position < len(row))


def _position(name: str, line: int, titles: list[str], column: Column) -> int:
    """Of `rx_km` and `rx_sigma`, the first is the column. Of `rx_km` and `rx_m`, neither is."""
    named = {p: unit for p, t in enumerate(titles) if (unit := _unit_in(t, column)) is not None}
    usable = [position for position, unit in named.items() if not unit or unit in column.units]
    exact = [position for position in usable if column.name in titles[position].lower()]
    if len(exact or usable) > 1:
        raise FileError(f"{column.name}: two columns have this name", name, line)
    return (exact or usable or list(named))[0]


def _bare_header(
    name: str, rows: list[list[str]], mark: str, columns: Sequence[Column]
) -> Header | None:
    """No names: rows of just the wanted columns, under at most a title."""
    width = len(columns)
    filled = [[plain(cell) for cell in row if cell] for row in rows]
    numbers = [sum(bool(_NUMERIC.fullmatch(cell)) for cell in row) for row in filled]
    first = next((index for index, count in enumerate(numbers) if count > width / 2), None)
    if first is None or any(len(row) >= width for row in filled[:first]):
        return None
    if any(len(_lacking(row, columns)) < width - 1 for row in filled[:first]):
        return None  # a header that lacks a name, and no title
    data = [row for row in filled[first:] if row]
    if sum(len(row) == width for row in data) < len(data) / 2:
        return None
    _refuse_stray_units(name, rows[:first], columns, [""] * width)
    return Header(mark, first, width, [(position, 1.0) for position in range(width)], [])


def _has_decimal_commas(rows: list[list[str]], header: Header) -> bool:
    """Whether a comma in a number can only be the decimal mark."""
    cells = [row[p] for row in rows[header.lines :] for p, _ in header.wanted if p < len(row)]
    numbers = [cell for cell in map(plain, cells) if _NUMERIC.fullmatch(cell)]
    certain = r"[-+]?(\d*,(\d{1,2}|\d{4,})|(0|\d{4,}),\d+)([eE].*)?"
    if any(re.fullmatch(certain, cell) for cell in numbers):
        return True
    return header.delimiter == ";" and not any("." in cell for cell in numbers)
