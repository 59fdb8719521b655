"""The one reader of annotated files: by documented line, else by the order of the values."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from legacy_tools.core.errors import InputError, warn
from legacy_tools.formats.fields import Field
from legacy_tools.formats.text import FileError
from legacy_tools.formats.units import Unit
from legacy_tools.formats.values import LONGEST_LINE, Quantity, shortened

from .annotations import Objections, objections_in, objections_in_remark
from .layout import Item, Kind, Lines, annotations_of, is_on_its_lines, line_at, mentions
from .reading import Reading

if TYPE_CHECKING:
    from legacy_tools.formats.text_fields import TextField


def read(
    name: str, lines: Lines, kind: Kind, check_kind: Callable[[], None] = lambda: None
) -> Reading:
    """Read a file's lines as one kind, or raise `FileError`.

    `check_kind` is called first where the lines or the annotations are not the usual ones. It
    may refuse the file as being of another kind.
    """
    if max(map(len, lines), default=0) > LONGEST_LINE:
        lines = list(map(shortened, lines))
    documented = is_on_its_lines(kind, lines)
    if documented:
        numbers = [item.line for item in kind.items]
    else:
        from .by_order import value_lines  # most files need none of it

        check_kind()
        numbers = value_lines(name, lines, kind)
    for index, item in enumerate(kind.items):
        if item.find:
            numbers[index] = item.find(lines, numbers[index - 1], item.line if documented else None)
    annotations = annotations_of(lines, numbers)
    swapped = _swapped_items(kind, annotations, check_kind) if documented else {}

    reading = Reading(name)
    texts = _value_texts(lines, numbers)
    for item, line, text, annotation in zip(kind.items, numbers, texts, annotations, strict=True):
        try:
            if isinstance(item.field, Field):
                field, unit = item.adapt(reading) if item.adapt else (item.field, item.field.unit)
                value, doubt = _number(item, kind, field, unit, line, text, annotation)
                reading.add(item.field, line, value)
            else:
                other, doubt = _other_value(item, kind, item.field, line, text, annotation)
                reading.add(item.field, line, other)
        except InputError as error:
            raise FileError(f"{item.name}: {error}", name, line) from None
        if item in swapped:
            doubt = _annotated_as(item, swapped[item].name)
        if doubt:
            warn(f"line {line} {doubt}")
    return reading


def _value_texts(lines: Lines, numbers: Sequence[int]) -> list[str]:
    """The text of each value. Three values on one line are the components of a vector."""
    texts = [line_at(lines, number) for number in numbers]
    if len(set(numbers)) < len(numbers):
        from .vectors import components_in

        for index in range(len(numbers) - 2):
            if numbers[index] == numbers[index + 2] and (parts := components_in(texts[index])):
                texts[index : index + 3] = parts
    return texts


def _swapped_items(
    kind: Kind, annotations: Sequence[str], check_kind: Callable[[], None]
) -> dict[Item, Item]:
    """For each item that stands under the annotation of another one that lacks its own: that one.

    The lines decide, as in the originals, so this only earns a warning.
    """
    unmatched = {
        item: annotation.lower()
        for item, annotation in zip(kind.items, annotations, strict=True)
        if item.annotation and not mentions(annotation.lower(), item)
    }
    if len(unmatched) > len(kind.items) / 2:
        check_kind()
    unmatched_below_title = [item for item in unmatched if item is not kind.items[0]]
    return {
        item: other
        for item in unmatched_below_title
        for other in reversed(unmatched)
        if mentions(unmatched[item], other)
    }


def _number(
    item: Item, kind: Kind, field: Field, unit: Unit, line: int, text: str, annotation: str
) -> tuple[float, str]:
    """A number, and any doubt that its annotation or its remark casts on it."""
    quantity = field.interpret(text, unit)
    if quantity.converted or quantity.doubt:
        field.tell(text, quantity, unit, f"line {line}: ")
    checked_unit = unit if field.dimension else None
    objections = objections_in(annotation, item, kind, checked_unit)
    doubt = _doubt(item, quantity, unit, objections, "annotation")
    if quantity.remark and not doubt and not quantity.doubt:
        objections = objections_in_remark(quantity.remark, item, kind, checked_unit)
        doubt = _doubt(item, quantity, unit, objections, "remark")
    return quantity.value, doubt


def _other_value(
    item: Item, kind: Kind, field: TextField[object], line: int, text: str, annotation: str
) -> tuple[object, str]:
    """A date, a time or a name, and any doubt that its annotation or its remark casts on it."""
    stated = field.interpret(text)
    field.tell(text, stated, f"line {line}: ")
    if stated.explicit or stated.doubt:
        return stated.value, ""
    rival = (
        objections_in(annotation, item, kind, None).quantity
        or objections_in_remark(stated.remark, item, kind, None).quantity
    )
    return stated.value, rival and f"is read as {item.annotation}, but is annotated as {rival}"


def _annotated_as(item: Item, other_name: str) -> str:
    return f"is read as {item.name}, but is annotated as {other_name}"


def _doubt(item: Item, quantity: Quantity, unit: Unit, objections: Objections, where: str) -> str:
    """The end of a warning that gives both meanings, unless the value settles the matter itself."""
    if objections.quantity:
        return _annotated_as(item, objections.quantity)
    value = quantity.value
    if objections.unit and value and not quantity.has_unit:
        other = objections.unit
        return (
            f"is read as {item.name} {value:.12g} {unit.symbol}, but its {where} says "
            f"{other.symbol}, which would give {other.convert(value, unit):.12g} {unit.symbol}: "
            f'to apply the unit, write "{other.symbol}" right after the number'
        )
    if objections.odd_unit and not quantity.has_unit:
        return f"is read as {item.name} in {unit.symbol}; in its {where}, {objections.odd_unit}"
    if objections.hemisphere and value and not quantity.has_hemisphere:
        assert isinstance(item.field, Field)
        positive, negative = item.field.hemispheres
        return (
            f"is read as {item.name}, with {positive} positive, but its {where} says {negative}: "
            f'for {negative}, write "{negative[0].upper()}" after the number'
        )
    return ""
