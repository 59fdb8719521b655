"""What a table or another source yields: its rows, a few thousand at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

import numpy as np

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import Array, Refusals
from legacy_tools.core.orbits.state import State
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.formats.centers import Center
from legacy_tools.formats.frame_names import NamedFrame
from legacy_tools.formats.records import STATE

BLOCK_ROWS = 4096
UNDATED = "the time of this row is needed, and cannot be read"

Entry = TypeVar("Entry")
Reference = tuple[NamedFrame | None, Center | None]


@dataclass
class Block:
    """Consecutive rows that share a frame, a centre and a time scale. Rows count from 0."""

    lines: Sequence[int]
    """The line of the file on which each row begins."""

    values: dict[str, Array] = field(default_factory=dict)
    """The wanted numbers by key, in the unit that the key names. What is unreadable is NaN."""

    texts: dict[str, Sequence[str]] = field(default_factory=dict)
    """The wanted columns of text, by key."""

    passed: dict[str, Sequence[str]] = field(default_factory=dict)
    """The table's other columns by title, which pass through to the output."""

    errors: dict[int, str] = field(default_factory=dict)
    """Why a row cannot be used, for each such row."""

    warnings: dict[int, list[str]] = field(default_factory=dict)
    """The doubts about a row, for each row that has some."""

    epoch: Epoch[Array] | None = None
    """The time of each row, on the source's own scale. See also `needed_epoch`."""

    why_no_epoch: str = "the rows have no time"
    undated: frozenset[int] = frozenset()
    """Rows whose time was not read. Their entry in `epoch` means nothing."""

    frame: NamedFrame | None = None
    center: Center | None = None
    references: Sequence[Reference] = ()
    """In place of those two, each row's own. Only what is wanted as `mixed` can have these."""

    mu_km3_s2: float | None = None
    """The GM that the source itself states."""

    object_names: Sequence[str] | None = None

    def __len__(self) -> int:
        return len(self.lines)

    def state(self, prefix: str = "") -> State[Array]:
        """The states in km and km/s, from the keys `rx_km` to `vz_km_s` after `prefix`."""
        return State(*(self.values[prefix + key] for key in STATE))

    def needed_epoch(self) -> Epoch[Array]:
        """The time of each row, for a result that needs it. Its absence is refused by its cause."""
        if self.epoch is None:
            raise InputError(self.why_no_epoch)
        refusals = Refusals()
        for row in sorted(self.undated):
            refusals.add(row, UNDATED)
        refusals.raise_if_any()
        return self.epoch

    def name_of(self, key: str) -> str | Sequence[str | None] | None:
        """The name of the `frame` or of the `center`, for all the rows or for each."""
        named = [each[key == "center"] for each in self.references or [(self.frame, self.center)]]
        names = [each.name if each else None for each in named]
        return names if self.references else names[0]

    def refer_to(self, references: Sequence[Reference]) -> None:
        """Give each row its frame and centre, or all rows the same."""
        is_mixed = len(set(references)) > 1
        self.references = references if is_mixed else ()
        self.frame, self.center = (None, None) if is_mixed else references[0]

    def usable_rows(self) -> list[int]:
        """The rows that have no error."""
        if not self.errors:
            return list(range(len(self)))
        return [row for row in range(len(self)) if row not in self.errors]

    def fail(self, rows: Iterable[int], cause: str) -> None:
        """Give some rows an error, unless they have one."""
        self.errors = dict.fromkeys(rows, cause) | self.errors

    def warn(self, rows: Iterable[int], text: str) -> None:
        """Add a doubt to some rows."""
        for row in rows:
            doubts = self.warnings.setdefault(row, [])
            if text not in doubts:
                doubts.append(text)

    def take(self, rows: Sequence[int]) -> Block:
        """A new block of some rows, in the order given. A row may be taken more than once."""
        index = np.asarray(rows, dtype=int)

        def of_rows(column: Sequence[Entry]) -> list[Entry]:
            return [column[row] for row in rows]

        part = replace(
            self,
            lines=of_rows(self.lines),
            values={key: column[index] for key, column in self.values.items()},
            texts={key: of_rows(column) for key, column in self.texts.items()},
            passed={title: of_rows(column) for title, column in self.passed.items()},
            errors={new: self.errors[old] for new, old in enumerate(rows) if old in self.errors},
            warnings={
                new: list(self.warnings[old])
                for new, old in enumerate(rows)
                if old in self.warnings
            },
            epoch=None if self.epoch is None else self.epoch[index],
            undated=frozenset(new for new, old in enumerate(rows) if old in self.undated),
            object_names=self.object_names and of_rows(self.object_names),
        )
        if self.references:
            part.refer_to(of_rows(self.references))
        return part

    def take_back(self, part: Block, rows: Sequence[int]) -> None:
        """Give the rows that `part` was taken from its errors and warnings."""
        self.errors |= {rows[index]: text for index, text in part.errors.items()}
        self.warnings |= {rows[index]: texts for index, texts in part.warnings.items()}


class SourceRows(NamedTuple):
    """A source whose header is read. Its rows are read as `blocks` is gone through, once."""

    blocks: Iterator[Block]
    passed_names: Sequence[str] = ()
    """The titles of the columns that pass through."""

    described_by: Sequence[str] = ()
    """Which of the keys `utc`, `frame`, `center` and `object` the source has values for."""

    time_title: str | None = None
    """The title of the column that the times come from."""
