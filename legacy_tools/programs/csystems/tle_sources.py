"""Whether the inputs of a run hold TLEs or OMMs, and how many, before any work is done."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

import click

from legacy_tools.cli.messages import messages_to
from legacy_tools.cli.ranges import MOST_ROWS, refuse_too_many_rows
from legacy_tools.core.errors import InputError
from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.tables.columns import TLE_TEXTS, MissingColumnsError, Wanted
from legacy_tools.formats.text import LARGEST_BYTES

_ELEMENT_SETS = Wanted(texts=TLE_TEXTS)
_FEWEST_BYTES_PER_SET = 30


def require_element_sets(sources: Sequence[Source], refusal: str) -> None:
    """Refuse the run if a source holds something else. One that cannot be read fails alone."""
    if not sources:
        raise click.UsageError(refusal)
    for source in sources:
        try:
            with messages_to(lambda _: None):  # they are given in the source's turn
                source.read(_ELEMENT_SETS)
        except InputError as error:
            is_data_file = source.is_annotated_file or (
                source.stream.is_pipe and not source.has_rows
            )
            if isinstance(error, MissingColumnsError) or is_data_file:
                raise click.UsageError(f"{refusal}, and {source.name} holds none") from None


def refuse_too_many_states(sources: Sequence[Source], instants: int) -> None:
    """Count the sets, if the files are large enough to hold too many. A long pipe is left out."""
    size = sum(each.stream.size() or LARGEST_BYTES for each in sources)
    if size // _FEWEST_BYTES_PER_SET * instants <= MOST_ROWS:
        return
    sets = 0
    for source in sources:
        with suppress(InputError), messages_to(lambda _: None):
            if not source.stream.is_pipe or len(source.stream.start()) <= LARGEST_BYTES:
                sets += sum(map(len, source.read(_ELEMENT_SETS).blocks))
    refuse_too_many_rows(sets * instants)
