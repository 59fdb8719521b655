"""How a kind of annotated file is declared, and what can be seen of it in a file's lines."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from legacy_tools.core.errors import InputError
from legacy_tools.formats.fields import Field
from legacy_tools.formats.numbers import plain_number

if TYPE_CHECKING:
    from legacy_tools.formats.text_fields import TextField
    from legacy_tools.formats.units import Unit

    from .reading import Reading

Lines = Sequence[str]


class Item:
    """A field on its documented line of a file.

    `example` and `annotation` make the `--example` file. The annotation defaults to the field's
    name and unit, and then any `hint`; the later components of a vector may have an empty one.

    An item of free text has `find`, which returns its line. It is given the file's lines, the
    line of the value before, and its own documented line if the file keeps to those.

    An item whose meaning depends on an earlier value has `adapt`, which is given the values so
    far and returns the field to read, and the unit of a bare number.
    """

    def __init__(
        self,
        field: Field | TextField[object],
        line: int,
        example: str,
        *,
        hint: str = "",
        annotation: str | None = None,
        find: Callable[[Lines, int, int | None], int] | None = None,
        adapt: Callable[[Reading], tuple[Field, Unit]] | None = None,
    ) -> None:
        self.field, self.name = field, field.name
        self.line, self.example = line, example
        self.annotation = _usual_annotation(field, hint) if annotation is None else annotation
        self.find, self.adapt = find, adapt

    def accepts(self, text: str) -> bool:
        """Whether `text` is a value of this item."""
        try:
            self.field.interpret(text)
        except InputError:
            return False
        return True

    def accepts_in_words(self, text: str) -> bool:
        """Whether `text` is a value that begins with a word: `April 25, 2013` or `S 28.5`."""
        if isinstance(self.field, Field):
            first_words = self.field.hemispheres and r"[NSEW]\s*[0-9]"
        else:
            first_words = self.field.first_words
        if not first_words or not text.strip("-*").strip():
            return False
        return re.match(first_words, text) is not None and self.accepts(text)


def _usual_annotation(field: Field | TextField[object], hint: str) -> str:
    unit = ("degrees" if field.is_angle else field.unit.symbol) if isinstance(field, Field) else ""
    return f"{field.name} ({unit}{hint})" if unit or hint else field.name


class Kind(NamedTuple):
    """A kind of file. `vectors` has the first item's name for each vector of three items."""

    name: str
    program: str
    items: tuple[Item, ...]
    vectors: tuple[str, ...] = ()

    @property
    def number_fields(self) -> tuple[Field, ...]:
        """The fields that hold one number each, in the file's order."""
        return tuple(item.field for item in self.items if isinstance(item.field, Field))


# Whatever could be a value counts as one, so that a mistyped value is refused and not skipped.
_VALUE_LIKE = (
    r"(?i)(?![-+]?[\d.]+\s*(?!<-|<\S+>)[<>=≤≥])"  # not `1 = fixed attitude` or `0 <= e < 1`
    r"(?:[-+]? ?[.,]?\d|[^\s!#%/(*]{1,2}\d[-+.,\dde]*$|[-+]?(?:nan|inf|infinity)(?:$|\s+[!#%/(]))"
)


def is_value_like(line: str) -> bool:
    """Whether a line looks like a number, sound or mistyped, and not like an annotation."""
    if line[-1:].isdigit() and plain_number(line) is not None:
        return True
    return bool(line) and _compiled(_VALUE_LIKE).match(line) is not None


def is_filler(line: str) -> bool:
    """Whether a line is blank or a rule."""
    return not line.strip("-*=_~#` \t")


def line_at(lines: Lines, number: int) -> str:
    """The line with this number, counted from 1. Past the end, lines are empty."""
    return lines[number - 1] if number <= len(lines) else ""


def absent_items(kind: Kind, lines: Lines) -> list[Item]:
    """The items whose documented line holds no value."""
    absent = []
    for item in kind.items:
        text = line_at(lines, item.line)
        if item.find:
            is_there = not is_filler(text)
        else:
            is_there = (
                is_value_like(text)
                or item.accepts_in_words(text)
                or _is_value_with_equals_sign(text, kind, lines)
            )
        if not is_there:
            absent.append(item)
    return absent


def _is_value_with_equals_sign(text: str, kind: Kind, lines: Lines) -> bool:
    """Whether a line such as `2 = metric` is the value, and not one of a list of choices.

    It is, on its documented line, in a file where no value has strayed from such a line.
    """
    if not re.match(r"[-+]?[\d.]+\s+(=|[<>](?!.*[<>a-zA-Z]))", text):
        return False
    documented = {item.line for item in kind.items}
    return not any(is_value_like(line) for n, line in enumerate(lines, 1) if n not in documented)


def runs_over(kind: Kind, lines: Lines) -> bool:
    """Whether a value follows the last documented line."""
    return any(map(is_value_like, lines[kind.items[-1].line :]))


def is_on_its_lines(kind: Kind, lines: Lines) -> bool:
    """Whether each documented line holds a value, and none comes after them."""
    return not runs_over(kind, lines) and not absent_items(kind, lines)


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern)


def mentions(text: str, item: Item) -> bool:
    """Whether lower-case text has one of the item's labels."""
    return _compiled(item.field.labels).search(text) is not None


def annotations_of(lines: Lines, numbers: Sequence[int]) -> list[str]:
    """For each of these lines, the text between it and the one before."""
    return [
        "\n".join(lines[after : number - 1])
        for after, number in zip([0, *numbers], numbers, strict=False)
    ]


def example_text(kind: Kind) -> str:
    """A file of this kind with every value on its documented line."""
    title = f"* {kind.name} file for {kind.program}"
    lines = ["*" * len(title), title, "*" * len(title)]
    for item in kind.items:
        annotation = item.annotation.splitlines()
        lines += [""] * (item.line - 1 - len(lines) - len(annotation))
        lines += [*annotation, item.example]
    return "\n".join(lines) + "\n"
