"""Find what an annotation says against the way its value is read.

The originals never read annotations, and users leave them stale. So an annotation never changes
a value. One that names only another quantity, unit or order earns a warning with both meanings.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from legacy_tools.formats.fields import Field, Rival
from legacy_tools.formats.units import METER, Dimension, Unit

from .layout import Item, Kind, is_filler, mentions

_LONGEST_ANNOTATION_LINES = 4


class Objections(NamedTuple):
    """What a text names in place of an item's own quantity, unit and hemisphere.

    `odd_unit` tells of a unit that could not even be converted.
    """

    quantity: str = ""
    unit: Unit | None = None
    odd_unit: str = ""
    hemisphere: str = ""


@lru_cache(maxsize=1024)
def objections_in(text: str, item: Item, kind: Kind, unit: Unit | None) -> Objections:
    """What the text above a value says against an item that is read in `unit`."""
    own = _own_lines(text, item)
    lower = own.lower()
    names_item = mentions(text.lower(), item)
    quantity = _rival_in(lower, item) or ("" if names_item else _other_item_in(lower, item, kind))
    if not isinstance(item.field, Field) or unit is None:
        return Objections(quantity)
    other_unit, odd_unit = _other_unit_in(own, item.field, unit)
    return Objections(quantity, other_unit, odd_unit, _hemisphere_in(lower, item.field))


def objections_in_remark(remark: str, item: Item, kind: Kind, unit: Unit | None) -> Objections:
    """What the remark after a value says against its item.

    A remark with a number in it describes that number. One that has a word of another item's,
    as `upper stage` has, counts only if it is no more than that item's name.
    """
    if not remark or any(word.strip("(+-.")[:1].isdigit() for word in remark.split()):
        return Objections()
    found = objections_in(remark, item, kind, unit)
    words = remark.lower().strip(" !#%()[]")
    is_other_angle = any(
        field.is_angle and re.fullmatch(field.labels, words) for field in kind.number_fields
    )
    quantity = found.quantity if is_other_angle else _rival_in(words, item)
    return found._replace(quantity=quantity, odd_unit="")


def _own_lines(text: str, item: Item) -> str:
    """The lines next above a value, without titles, headings and statements of its range."""
    paragraph: list[str] = []
    for line in reversed(text.split("\n")):
        if is_filler(line):
            if paragraph:
                break
        elif "<" not in line and ">" not in line:
            paragraph.insert(0, line[:200])
            if mentions(line.lower(), item) or len(paragraph) == _LONGEST_ANNOTATION_LINES:
                break
        elif heading := re.sub(r"\([^()]*[<>][^()]*\)?", "", line[:200]).strip():
            paragraph.insert(0, heading)
    return "\n".join(paragraph)


def _rival_in(lower: str, item: Item) -> str:
    for rival in item.field.rivals:
        if not _is_overruled(rival, lower, item) and _is_subject(rival.labels, lower):
            return rival.name
    return ""


def _is_overruled(rival: Rival, lower: str, item: Item) -> bool:
    """Whether the text shows that the item is meant, though it may name the rival too."""
    if rival.unless:
        return re.search(rival.unless, lower) is not None
    return mentions(re.sub(rival.labels, " ", lower), item)


def _other_item_in(lower: str, item: Item, kind: Kind) -> str:
    """Another item of the file, with the same unit, that the text is about."""
    if not isinstance(item.field, Field) or item.field.dimension is None:
        return ""
    for other in kind.number_fields:
        if other.unit == item.field.unit and _is_subject(other.labels, lower):
            return other.name
    return ""


def _is_subject(labels: str, lower: str) -> bool:
    """Whether the text is about what the labels name, unlike `size for a 185 km altitude`."""
    match = re.search(labels, lower)
    if match is None:
        return False
    before = lower[: match.start()].rpartition("\n")[2]
    leading_words = r"\b(for|at|from|not|no|with|plus|than|to|was|before|after|until|of)\b"
    is_object = re.search(rf"\b[0-9.]+ ?[a-z]+\b|[+=]|{leading_words}", before)
    return (
        is_object is None
        or re.fullmatch(r"\W*([xyz]\W)?(component|value) of \w* ?", before) is not None
    )


def _other_unit_in(text: str, field: Field, unit: Unit) -> tuple[Unit | None, str]:
    """A unit that the text names in place of `unit`, or else a doubt about one of another kind."""
    if field.dimension is None or not text or _is_in_brackets(unit, field.dimension, text):
        return None, ""
    # Most annotations end above, and so spare the run the load of these.
    from legacy_tools.formats.quantities import doubt_about_other_unit
    from legacy_tools.formats.remarks import units_named

    named = units_named(text, field.dimension)
    if any(each.size == unit.size for each in named):
        return None, ""
    if named:
        return named[0], ""
    if re.search(r"\b(SI|MKS)\b", text) and (in_si := field.dimension.built_on(METER)):
        return in_si, ""
    brackets = re.findall(r"[(\[][^()\[\]]*[)\]](?!\s*[*^²])", text)
    doubts = (doubt_about_other_unit(each, field.dimension) for each in brackets)
    return None, next(filter(None, doubts), "")


def _is_in_brackets(unit: Unit, dimension: Dimension, text: str) -> bool:
    """Whether the text ends in the usual way: `(km)`, `(feet or kilometers)`, `(km, geodetic)`."""
    inside = text.rpartition("(")[2].removesuffix(")")
    parts = inside.replace(" or ", ",").replace(";", ",").split(",")
    return any(each and each.size == unit.size for each in map(dimension.unit, parts))


def _hemisphere_in(lower: str, field: Field) -> str:
    """The hemisphere that the text counts as positive, if that is the negative one."""
    if not field.hemispheres:
        return ""
    positive, negative = field.hemispheres
    if negative not in lower and not re.search(rf"\b{negative[0]}\b", lower):
        return ""
    mark = rf"\b(?:{negative}(?:ward)?\b|{negative[0]}\b(?![-.]))"
    says_positive = (
        rf"{mark}[\s=:(]*(is |as )?(positive|\+)|(positive|\+)[\s=:]*(to the |to |is )?{mark}"
    )
    if re.search(says_positive, lower) and not re.search(rf"\b{positive}\W*(is )?pos", lower):
        return negative
    if re.search(rf"\b{positive}|\b{positive[0]}\b|neg|minus|(?<!\w)-", lower):
        return ""
    labels = field.labels
    beside = rf"\b{mark}\s+(?:{labels})|(?:{labels}|deg\w*|°)[\s,(]*{mark}\s*($|[,;()]|of green)"
    return negative if re.search(rf"{beside}|\({mark}\)", lower) else ""
