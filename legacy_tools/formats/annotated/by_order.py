"""Find the values of a file whose lines have moved, or say where one is missing or surplus."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from legacy_tools.core.errors import InputError
from legacy_tools.formats.text import FileError
from legacy_tools.formats.values import number as parse_number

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

_LONGEST_TITLE = 8


def value_lines(name: str, lines: Lines, kind: Kind) -> list[int]:
    """The line number of each item. Those of text items are left at 0."""
    items = [item for item in kind.items if not item.find]
    found = _candidates(lines, kind, len(items))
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


def _candidates(lines: Lines, kind: Kind, wanted: int) -> list[int]:
    """The lines that look like numbers, less those of the title and of text items."""
    found = [number for number, line in enumerate(lines, 1) if is_value_like(line)]
    first = kind.items[0]
    spare = min(max(len(found) - wanted, 0), _LONGEST_TITLE)
    for start, annotation in enumerate(annotations_of(lines, found[: spare + 1])):
        if start and mentions(annotation, first) and not _doubled_item(lines, found, start, first):
            found = found[start:]
            break
    before = 0
    for item in kind.items:
        if not item.find:
            before += 1
        elif before <= len(found):
            number = item.find(lines, found[before - 1], None)
            if number in found and not _parses(parse_number, line_at(lines, number)):
                found.remove(number)
    return found


def _doubled_item(lines: Lines, found: list[int], start: int, first: Item) -> bool:
    """Whether a would-be title line is really an earlier statement of the first item."""
    return any(
        _parses(first.parse, lines[number - 1]) and mentions(annotation, first)
        for number, annotation in zip(found, annotations_of(lines, found[:start]), strict=False)
    )


def _parses(parse: Callable[[str], object], text: str) -> bool:
    try:
        parse(text)
    except InputError:
        return False
    return True


def _would_shift(lines: Lines, items: list[Item], found: list[int]) -> bool:
    """In a file with one documented line empty: whether order would give a wrong reading."""
    if len(found) != len(items):
        return True
    documented = {item.line for item in items}
    confirmed = False
    for item, number, annotation in zip(items, found, annotations_of(lines, found), strict=True):
        if item.annotation:  # a vector's later components go with its first
            confirmed = mentions(annotation, item)
        if number != item.line and number in documented and not confirmed:
            return True
    return False


def _check_annotations(name: str, lines: Lines, items: list[Item], found: list[int]) -> None:
    """Refuse a value that is under another item's annotation, or apart from its own."""
    annotations = annotations_of(lines, [*found, len(lines) + 1])
    for index, (item, number, own) in enumerate(zip(items, found, annotations, strict=False)):
        if mentions(own, item):
            continue
        # A title may name any item, so it counts only against a value with no annotation at all.
        elsewhere = annotations[0 if all(map(is_filler, own.splitlines())) else 1 :]
        others = [other.name for other in items if index and mentions(own, other)]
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
    ahead = _fits(lines, items, found, 0)
    behind = _fits(lines, items, found, surplus)
    split = max(range(count + 1), key=lambda at: (sum(ahead[:at]) + sum(behind[at:]), at))
    if surplus > 0:
        beside = f"after {items[split - 1].name}" if split else f"before {items[0].name}"
        return FileError(
            f'surplus value "{lines[found[split] - 1][:60]}" {beside}: '
            f"expected {len(items)} values, found {len(found)}",
            name,
            found[split],
        )
    after = found[split - 1] if split else 0
    before = found[split] if split < count else len(lines) + 1
    item = items[split]
    guess = after + item.line - (items[split - 1].line if split else 0)
    annotated = [n for n in range(after + 1, before) if mentions(lines[n - 1].lower(), item)]
    if annotated and not annotated[0] < guess < before:
        guess = annotated[0] + 1
        while guess < before - 1 and lines[guess - 1][:1] in ("(", "-"):
            guess += 1
    return _missing(name, lines, item, min(guess, before))


def _fits(lines: Lines, items: list[Item], found: list[int], offset: int) -> Sequence[int]:
    """How well each value suits its item, when the first |offset| values or items are left out."""
    annotations = annotations_of(lines, found)
    scores = []
    for index in range(min(len(items), len(found))):
        i, j = index + max(-offset, 0), index + max(offset, 0)
        gap = found[j] - (found[j - 1] if j else 0)
        documented_gap = items[i].line - (items[i - 1].line if i else 0)
        cued = bool(items[i].annotation) and mentions(annotations[j], items[i])
        scores.append(
            3 * cued + (gap == documented_gap) + 2 * _parses(items[i].parse, lines[found[j] - 1])
        )
    return scores


def _missing(name: str, lines: Lines, item: Item, number: int) -> FileError:
    text = line_at(lines, number)
    try:
        item.parse("" if is_filler(text) or is_value_like(text) else text)
    except InputError as error:
        return FileError(f"{item.name}: {error}", name, number)
    return FileError(f"{item.name}: the value is missing", name, number)
