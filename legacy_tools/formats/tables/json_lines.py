"""JSON lines, as our programs print them: each line is a row, and its keys are the titles."""

from __future__ import annotations

import json
from collections.abc import Iterator
from itertools import islice

from legacy_tools.core.errors import InputError
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.text import FileError

from .block import BLOCK_ROWS, Block, SourceRows
from .columns import Wanted
from .conventions import Headings
from .header import lacking
from .layout import MOST_SAMPLE_LINES, TableLayout, checked_header, no_header
from .rows import BlockMaker, SplitRow, rows_of


def read(stream: Stream, wanted: Wanted) -> SourceRows:
    """The rows, under the keys that the first of them have. A key that a row lacks is blank."""
    records = [_record(line) or {} for line in stream.first_lines(MOST_SAMPLE_LINES)]
    titles = list({key: None for record in records for key in record})
    if lacking(titles, wanted):
        raise no_header(stream.name, ["\t".join(titles)], wanted)
    first_rows = [[record.get(key, "") for key in titles] for record in records if record]
    layout = TableLayout(
        checked_header(stream.name, titles, 1, "\t", first_rows, wanted), 1, first_rows
    )

    def row_of(number: int, line: str) -> SplitRow:
        if (record := _record(line)) is None:
            return SplitRow(number, [], "this line is no JSON object")
        new = [key for key in record.keys() - titles if record[key]]
        error = f'the first lines lack the key "{min(new)}"' if new else ""
        return SplitRow(number, [record.get(key, "") for key in titles], error)

    def blocks() -> Iterator[Block]:
        maker, headings = BlockMaker(layout, wanted), Headings.under(layout.header)
        rows = (row_of(number, line) for number, line in stream.numbered_lines() if line.strip())
        while batch := list(islice(rows, BLOCK_ROWS)):
            try:
                yield from maker.blocks(rows_of(batch, layout.header.width), headings)
            except InputError as error:
                raise FileError(str(error), stream.name, 1) from None

    return layout.source_rows(blocks())


def _record(line: str) -> dict[str, str] | None:
    """The values of a line by key, as cells. A number keeps its own digits."""
    try:
        record = json.loads(line, parse_float=str, parse_int=str, parse_constant=str)
    except (ValueError, RecursionError):
        return None
    if not isinstance(record, dict):
        return None
    return {key: "" if value is None else str(value) for key, value in record.items()}
