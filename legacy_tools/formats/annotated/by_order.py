"""Find the values of a file whose lines have moved, or say where one is missing or surplus.

The values are taken in order. That is safe only if their count is right and no annotation speaks
against it, so most of this module checks those two things and words the refusal.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from legacy_tools.core.errors import InputError
from legacy_tools.formats.fields import Field
from legacy_tools.formats.text import FileError

from .layout import (
    Item,
    Kind,
    Lines,
    absent_items,
    annotations_of,
    is_filler,
    is_value_like,
    line_at,
    mentions,
    runs_over,
)
from .vectors import components_in

_LONGEST_TITLE = 8
_ANY_NUMBER = Item(Field("number"), 0, "")


def value_lines(name: str, lines: Lines, kind: Kind) -> list[int]:
    """The line number of each item. Those of free text are left at 0.

    The components of a vector that stands on one line all have that line's number.
    """
    items = [item for item in kind.items if not item.find]
    found = _candidates(lines, kind, items)
    if not found:
        raise FileError(f"the file holds no values: expected a {kind.name} file", name)
    absent = absent_items(kind, lines)
    nearly_documented = len(absent) == 1 and not runs_over(kind, lines)
    if nearly_documented and not absent[0].find and _would_shift(lines, items, found):
        raise _missing(name, lines, absent[0], absent[0].line)
    if len(found) != len(items):
        raise _miscounted(name, lines, items, found)
    _check_annotations(name, lines, items, found)
    numbers = iter(found)
    return [0 if item.find else next(numbers) for item in kind.items]


def _lower_annotations(lines: Lines, numbers: Sequence[int]) -> list[str]:
    return [annotation.lower() for annotation in annotations_of(lines, numbers)]


def _candidates(lines: Lines, kind: Kind, items: list[Item]) -> list[int]:
    """The lines that hold values, less those of the title and of free text."""
    found = [number for number, line in enumerate(lines, 1) if is_value_like(line)]
    if len(found) < len(items):
        found = sorted(found + _values_in_words(lines, kind, found))
        found = _with_vectors_spread(lines, kind, found)
    found = _without_title(lines, found, items)
    values_before = 0
    for item in kind.items:
        if not item.find:
            values_before += 1
        elif values_before <= len(found):
            number = item.find(lines, found[values_before - 1], None)
            if number in found and not _ANY_NUMBER.accepts(line_at(lines, number)):
                found.remove(number)  # a name such as 1.csv
    return found


def _values_in_words(lines: Lines, kind: Kind, found: list[int]) -> list[int]:
    """The lines of values that begin with no digit, each right under its item's annotation."""
    numbers: list[int] = []
    annotation = ""
    for number, line in enumerate(lines, 1):
        if len(numbers) > len(kind.items):
            break  # that is already too many
        if number in found:
            annotation = ""
        elif re.search("[0-9]", line) and any(
            mentions(annotation, item) and _begins_otherwise(line, item, kind)
            for item in kind.items
        ):
            numbers.append(number)
            annotation = ""
        elif not is_filler(line) and not (annotation and line.startswith("(")):
            annotation = line.lower()
    return numbers


def _begins_otherwise(line: str, item: Item, kind: Kind) -> bool:
    in_brackets = item.name in kind.vectors and line.startswith(("[", "("))
    return item.accepts_in_words(line) or (in_brackets and components_in(line) is not None)


def _with_vectors_spread(lines: Lines, kind: Kind, found: list[int]) -> list[int]:
    """The same lines, with each that holds a whole vector listed three times.

    The vectors are a file's last items, so they are matched from the end. A date and a time are
    three numbers too, and are never reached.
    """
    before, spread = list(found), list[int]()
    values_before_vectors = len(kind.items) - 3 * len(kind.vectors)
    for _ in kind.vectors:
        if len(before) > values_before_vectors and components_in(lines[before[-1] - 1]):
            spread = [before.pop()] * 3 + spread
        else:
            before, spread = before[:-3], before[-3:] + spread
    return before + spread


def _without_title(lines: Lines, found: list[int], items: list[Item]) -> list[int]:
    """Drop surplus lines, such as `2026 launch period`, from above the first item's annotation."""
    first = items[0]
    spare = min(max(len(found) - len(items), 0), _LONGEST_TITLE)
    annotations = _lower_annotations(lines, found[: spare + 1])
    for index, annotation in enumerate(annotations):
        if not mentions(annotation, first):
            continue
        if index > 0:
            return found[index:]
        if first.accepts(lines[found[0] - 1]):
            break  # the first item is stated twice, and that is no title
    return found


def _would_shift(lines: Lines, items: list[Item], found: list[int]) -> bool:
    """In a file with one documented line empty: whether order would give a wrong reading."""
    if len(found) != len(items):
        return True
    documented = {item.line for item in items}
    confirmed = False
    annotations = _lower_annotations(lines, found)
    for item, number, annotation in zip(items, found, annotations, strict=True):
        if item.annotation:  # a vector's later components go with its first
            confirmed = mentions(annotation, item)
        if number != item.line and number in documented and not confirmed:
            return True
    return False


def _check_annotations(name: str, lines: Lines, items: list[Item], found: list[int]) -> None:
    """Refuse a value that is under another item's annotation, or apart from its own."""
    annotations = _lower_annotations(lines, [*found, len(lines) + 1])
    for index, (item, number) in enumerate(zip(items, found, strict=True)):
        own = annotations[index]
        if mentions(own, item) or (index > 0 and number == found[index - 1]):
            continue
        # A title may name any item, so it counts only against a value with no annotation at all.
        is_bare = all(map(is_filler, own.splitlines()))
        elsewhere = annotations if is_bare else annotations[1:]
        others = [other.name for other in items if index > 0 and mentions(own, other)]
        if others or (item.annotation and any(mentions(text, item) for text in elsewhere)):
            cause = f"the annotation is that of {others[0]}" if others else "annotated elsewhere"
            raise FileError(
                f"{item.name}: expected here, but {cause}: "
                "a value is missing, surplus or out of order",
                name,
                number,
            )


def _miscounted(name: str, lines: Lines, items: list[Item], found: list[int]) -> FileError:
    """Blame the place where leaving out items, or values, makes the rest fit best."""
    count, surplus = min(len(items), len(found)), len(found) - len(items)
    from_start = _scores(lines, items, found, 0)
    from_end = _scores(lines, items, found, surplus)
    gap = max(range(count + 1), key=lambda at: (sum(from_start[:at]) + sum(from_end[at:]), at))
    if surplus > 0:
        beside = f"after {items[gap - 1].name}" if gap else f"before {items[0].name}"
        return FileError(
            f'surplus value "{lines[found[gap] - 1][:60]}" {beside}: '
            f"expected {len(items)} values, found {len(found)}",
            name,
            found[gap],
        )
    return _missing(name, lines, items[gap], _line_of_missing(lines, items, found, gap))


def _line_of_missing(lines: Lines, items: list[Item], found: list[int], gap: int) -> int:
    """Where item `gap` should have been: at its documented distance, or under its annotation."""
    after = found[gap - 1] if gap else 0
    before = found[gap] if gap < len(found) else len(lines) + 1
    item = items[gap]
    line = after + item.line - (items[gap - 1].line if gap else 0)
    annotated = [n for n in range(after + 1, before) if mentions(lines[n - 1].lower(), item)]
    if annotated and not annotated[0] < line < before:
        line = annotated[0] + 1
        while line < before - 1 and lines[line - 1].startswith(("(", "-")):
            line += 1  # past the annotation's range and rule
    return min(line, before)


def _scores(lines: Lines, items: list[Item], found: list[int], offset: int) -> list[int]:
    """How well each value suits its item, when the first |offset| values or items are left out."""
    annotations = _lower_annotations(lines, found)
    scores = []
    for index in range(min(len(items), len(found))):
        item_index, value_index = index + max(-offset, 0), index + max(offset, 0)
        item, number = items[item_index], found[value_index]
        distance = number - (found[value_index - 1] if value_index else 0)
        documented_distance = item.line - (items[item_index - 1].line if item_index else 0)
        is_annotated = bool(item.annotation) and mentions(annotations[value_index], item)
        is_valid = item.accepts(lines[number - 1])
        scores.append(3 * is_annotated + 2 * is_valid + (distance == documented_distance))
    return scores


def _missing(name: str, lines: Lines, item: Item, number: int) -> FileError:
    text = line_at(lines, number)
    try:
        item.field.interpret("" if is_filler(text) or is_value_like(text) else text)
    except InputError as error:
        return FileError(f"{item.name}: {error}", name, number)
    return FileError(f"{item.name}: the value is missing", name, number)
