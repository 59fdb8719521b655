"""Tell which of several kinds an annotated file is, by its lines and by its annotations."""

from __future__ import annotations

import re
from collections.abc import Sequence

from legacy_tools.formats.fields import Field

from .layout import Kind, Lines, absent_items, is_on_its_lines, is_value_like, mentions, runs_over

_LIKELY_SHARE = 0.6
"""A file is likely of a kind when it names more than this share of the kind's items."""


def evident_kind(lines: Lines, kinds: Sequence[Kind]) -> Kind | None:
    """The one kind whose documented lines the file keeps to, if it also names all its items."""
    fitting = [kind for kind in kinds if is_on_its_lines(kind, lines)]
    if len(fitting) != 1:
        return None
    (kind,) = fitting
    return kind if _items_named("\n".join(lines).lower(), kind) == _items_annotated(kind) else None


def recognise(lines: Lines, kinds: Sequence[Kind], twins: Sequence[Kind] = ()) -> Kind | None:
    """The kind that the lines or the annotations show, or None where they leave a doubt.

    `twins` are kinds whose items are often annotated in each other's terms.
    """
    text = "\n".join(lines).lower()
    named = {kind: _items_named(text, kind) for kind in kinds}
    annotated = _by_annotations(named, twins)
    fitting = [kind for kind in kinds if is_on_its_lines(kind, lines)]
    if annotated and (annotated in fitting or not fitting):
        return annotated
    if annotated and named[annotated] == _items_annotated(annotated):
        # Lost lines can put one kind's values on the lines of another.
        return None if any(named[kind] > 2 for kind in fitting) else annotated
    if annotated and not any(_has_single_numbers(kind, lines) for kind in fitting):
        return annotated
    if fitting:
        return fitting[0] if len(fitting) == 1 else None
    count = sum(map(is_value_like, lines))
    short = [kind for kind in kinds if count <= len(kind.items) and not runs_over(kind, lines)]
    lacking_one_value = [kind for kind in short if len(absent_items(kind, lines)) == 1]
    return max(lacking_one_value, key=lambda kind: len(kind.items), default=None)


def _has_single_numbers(kind: Kind, lines: Lines) -> bool:
    """Whether no date or time, such as `10, 20, 30`, stands on the line of a number."""
    numbers = [lines[item.line - 1] for item in kind.items if isinstance(item.field, Field)]
    return not any(re.match(r"[0-9]+(,\s*[0-9]+){2}", text) for text in numbers)


def _items_annotated(kind: Kind) -> int:
    return sum(1 for item in kind.items if item.annotation)


def _items_named(text: str, kind: Kind) -> int:
    return sum(1 for item in kind.items if item.annotation and mentions(text, item))


def _by_annotations(named: dict[Kind, int], twins: Sequence[Kind]) -> Kind | None:
    likely = [kind for kind in named if named[kind] > _LIKELY_SHARE * _items_annotated(kind)]
    best = max(likely, key=lambda kind: named[kind], default=None)
    if best in twins and any(named[twin] >= 2 for twin in twins if twin is not best):
        return None
    return best
