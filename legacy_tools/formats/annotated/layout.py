"""How a kind of annotated file is declared, and what can be seen of it in a file's lines."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

Lines = Sequence[str]


class Item(NamedTuple):
    """One value of a file.

    `cue` is a pattern that its usual annotation matches. `annotation` and `example` make the
    `--example` file. An item of text has `find`, which is given the lines, the number of the
    line with the value before, and its own if the file is on its documented lines.
    """

    name: str
    line: int
    parse: Callable[[str], Any]
    cue: str
    annotation: str
    example: str
    find: Callable[[Lines, int, int | None], int] | None = None


class Kind(NamedTuple):
    """`in_feet` tells, from the values read so far, whether the file's lengths are in feet."""

    name: str
    program: str
    items: tuple[Item, ...]
    in_feet: Callable[[dict[str, Any]], bool] = lambda _: False


def named(
    name: str, line: int, parse: Callable[[str], Any], cue: str, unit: str, example: str
) -> Item:
    """An item that is annotated with its name and unit."""
    return Item(name, line, parse, cue, f"{name} ({unit})" if unit else name, example)


# Whatever could be a value counts as one, so that a mistyped value is refused and not skipped.
_VALUE_LIKE = re.compile(
    r"(?![-+]?[\d.]+\s*[<>=≤≥])"  # not `1 = fixed attitude` or `0 <= e < 1`
    r"(?:[-+]? ?[.,]?\d|[^\s!#%/(*]{1,2}\d[-+.,\dde]*$|[-+]?(?:nan|inf|infinity)(?:$|\s+[!#%/(]))",
    re.IGNORECASE,
)


def is_value_like(line: str) -> bool:
    return _VALUE_LIKE.match(line) is not None


def is_filler(line: str) -> bool:
    """Whether a line is blank or a rule."""
    return not line.strip("-*=_~#` \t")


def line_at(lines: Lines, number: int) -> str:
    return lines[number - 1] if number <= len(lines) else ""


def absent_items(kind: Kind, lines: Lines) -> list[Item]:
    """The items whose documented line holds no value."""
    return [
        item
        for item in kind.items
        if (is_filler if item.find else _lacks_value)(line_at(lines, item.line))
    ]


def _lacks_value(line: str) -> bool:
    return _VALUE_LIKE.match(line) is None


def runs_over(kind: Kind, lines: Lines) -> bool:
    """Whether a value follows the last documented line."""
    return any(map(_VALUE_LIKE.match, lines[kind.items[-1].line :]))


def is_on_its_lines(kind: Kind, lines: Lines) -> bool:
    return not absent_items(kind, lines) and not runs_over(kind, lines)


@cache
def _compiled(cue: str) -> re.Pattern[str]:
    return re.compile(cue)


def mentions(annotation: str, item: Item) -> bool:
    """Whether lower-case text has the item's cue."""
    return _compiled(item.cue).search(annotation) is not None


def annotations_of(lines: Lines, numbers: Sequence[int]) -> list[str]:
    """For each of these lines, the text between it and the one before, in lower case."""
    return [
        "\n".join(lines[after : number - 1]).lower()
        for after, number in zip([0, *numbers], numbers, strict=False)
    ]


def example_text(kind: Kind) -> str:
    """A file of this kind with every value on its documented line."""
    title = f"* {kind.name} file for {kind.program}"
    lines = ["*" * len(title), title, "*" * len(title)]
    for item in kind.items:
        annotation = item.annotation.splitlines()
        lines += [""] * (item.line - 1 - len(lines) - len(annotation)) + annotation + [item.example]
    return "\n".join(lines) + "\n"
