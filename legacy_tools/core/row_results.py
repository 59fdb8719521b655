"""Work on many rows at once, so that a row which is refused fails alone."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from .errors import LegacyToolsError, LegacyToolsWarning

Result = TypeVar("Result")


@dataclass
class RowResults(Generic[Result]):
    """The result for those `rows` that gave one, or None if none did, and what became of the rest.

    Each of the `warnings` is a text and the rows that it bears on.
    """

    rows: list[int]
    result: Result | None = None
    errors: dict[int, str] = field(default_factory=dict)
    warnings: list[tuple[str, Sequence[int]]] = field(default_factory=list)


def outcome_of(work: Callable[[list[int]], Result], rows: Sequence[int]) -> RowResults[Result]:
    """Call `work` on the rows, and again without those that its error names, until it succeeds.

    An error that names no row fails them all.
    """
    outcome: RowResults[Result] = RowResults(list(rows))
    while outcome.rows:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("ignore")  # NumPy's: their causes are refused by name
            warnings.simplefilter("always", LegacyToolsWarning)
            try:
                outcome.result = work(outcome.rows)
            except LegacyToolsError as error:
                outcome.errors |= _reasons(error, outcome.rows)
                outcome.rows = [row for row in outcome.rows if row not in outcome.errors]
                continue
        for each in caught:
            assert isinstance(each.message, LegacyToolsWarning)
            doubted = _named_rows(each.message.indices, outcome.rows)
            outcome.warnings.append((str(each.message), doubted or outcome.rows))
        break
    return outcome


def _named_rows(indices: Sequence[int], rows: list[int]) -> list[int]:
    return [rows[index] for index in indices if index < len(rows)]


def _reasons(error: LegacyToolsError, rows: list[int]) -> dict[int, str]:
    refused = _named_rows(error.indices, rows)
    if refused:
        return dict(zip(refused, error.reasons, strict=False))
    return dict.fromkeys(rows, str(error))
