"""The one parser of a number and what follows it: a unit, a hemisphere, a remark.

It only reports what the text states. `Field` decides what becomes a note, a warning or a refusal.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from .numbers import Number, is_one_number, leading_number
from .remarks import opening
from .sexagesimal import in_parts
from .units import Dimension, Unit, dimension_of, has_no_fixed_size
from .values import EAST_WEST, NORTH_SOUTH, Quantity, expected

_COMPASS = {
    spelling: word
    for word in NORTH_SOUTH + EAST_WEST
    for spelling in (word, word[0], f"{word}ward")
}

# What may follow a number, and have more digits in it
_DATE_OR_VERSION = r"[\s,;/-]*\s[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}\b"
_ARITHMETIC = r"\s*([/*^\xd7]|[-+x](?=\s))\s*(?:[0-9.]+(?:[dDeE][-+]?[0-9]+)?|pi)(?![\w.])"
_EXPONENT = r"\s+(?:[dDeE]\s*[-+]?\s*[0-9]+|[qQ](?:0|[-+][0-9]+))\b"
_SECOND_NUMBER = r"(\s+|\s*[,;]\s*)([-+.,]?[0-9][-+.,0-9dDeE]*)(?![^\s!#;/])"


class Expectation(NamedTuple):
    """What is being read: `unit` is that of a bare number, and that of the result.

    `hemispheres` are the positive and the negative one. `labels` is a pattern for the
    quantity's own names, in lower case.
    """

    dimension: Dimension | None = None
    unit: Unit = Unit("", 1.0)
    hemispheres: tuple[str, ...] = ()
    labels: str = ""


def parse_quantity(text: str, wanted: Expectation, *, decimal_comma: bool = False) -> Quantity:
    """The quantity with which `text` begins, in `wanted.unit`. Raises `InputError` for none."""
    if wanted.hemispheres:
        text = _with_hemisphere_last(text)
    if wanted.dimension and (parts := in_parts(text, wanted.dimension)):
        value = wanted.dimension.usual.convert(parts.value, wanted.unit)
        quantity = Quantity(value, True, parts.rest, has_unit=True)
    else:
        number = leading_number(text, decimal_comma=decimal_comma)
        doubt = _doubt_about_further_numbers(text, number, wanted)
        quantity = _with_unit(Quantity(number.value, False, number.rest, doubt), wanted)
    if wanted.hemispheres:
        quantity = _with_hemisphere(quantity, wanted)
    if text.endswith(quantity.remark) and _is_joined(text, quantity.remark):
        raise expected("a number", text)
    return quantity._replace(remark=quantity.remark.lstrip(" \t,;/.)]}>").rstrip())


def _is_joined(text: str, remark: str) -> bool:
    """Whether a remark touches a digit with no separator, as the typo in `3138.762O6` does."""
    before = text[: len(text) - len(remark)]
    return bool(remark) and before[-1] in "0123456789." and remark[0] not in " \t,;/!#)]}>"


def _with_hemisphere_last(text: str) -> str:
    """`S 28.5` as `28.5 S`, and `80.6 degW` as `80.6 deg W`."""
    text = re.sub(r"(?<=deg)_?(?=([NSEW]|north|south|east|west)\b)", " ", text)
    match = re.match(r"([NSEW])\s*([0-9][0-9.,:\s°º˚'\"\u2032\u2033]*(?:deg\w*)?)", text)
    if not match or re.match(r"\w", text[len(match[0].rstrip()) :]):
        return text
    return f"{match[2].rstrip()} {match[1]} {text[match.end() :]}".rstrip()


def _doubt_about_further_numbers(text: str, number: Number, wanted: Expectation) -> str:
    """Fortran reads the first number and skips the rest, which is not always what was meant.

    A number that was split by a blank, as in `3138 .76` or `1.0 e5`, is refused.
    """
    if number.repeat > 1 and number.value != 0:
        return f'"{number.repeat}*" is Fortran\'s repeat count, and no factor'
    if factor := re.match(r"\s+(thousand|million|billion|pi)\b", number.rest):
        return f'"{factor[1]}" is taken as a remark, and no factor'
    if re.match(_DATE_OR_VERSION, number.rest):
        return ""
    first = text[: len(text) - len(number.rest)]
    if match := re.match(_ARITHMETIC, number.rest):
        is_prose = _begins_with_words(number.rest[match.end() :], wanted)
        return "" if is_prose and match[1] in "/-+" else "arithmetic is not worked out"
    if (match := re.match(_EXPONENT, number.rest)) and is_one_number(first + "e0"):
        if not _begins_with_words(number.rest[match.end() :], wanted):
            raise expected("a number", text)
        return f'"{match[0].strip()}" is taken as the start of a remark, and no exponent'
    if match := re.match(_SECOND_NUMBER, number.rest):
        return _doubt_about_second_number(text, first, match, wanted)
    return ""


def _doubt_about_second_number(
    text: str, first: str, match: re.Match[str], wanted: Expectation
) -> str:
    separator, second = match.groups()
    after = match.string[match.end() :]
    is_prose = _begins_with_words(after, wanted)
    if separator.isspace() and is_one_number(first + second.rstrip(",")):
        in_thousands = re.fullmatch(r"[-+]?[0-9]{1,3} [0-9]{3}([.,].*)?", f"{first} {second}")
        if not is_prose or in_thousands or second[0] in ".,":
            raise expected("a number", text)
        if first.endswith(".") or (first.lstrip("+-").isdigit() and len(second) > 1):
            return f'"{second}" is taken as the start of a remark'
    # A second number with a unit is the same value in other terms, as in `4000.0, 8818.5 lbm`.
    return "" if re.match(r"\s*[^\W\d_]", after) else "only the first number counts"


def _begins_with_words(text: str, wanted: Expectation) -> bool:
    """Whether a text begins with a word that is neither surely a unit nor a hemisphere."""
    unit = wanted.dimension and opening(text, wanted.dimension.unit)
    is_hemisphere = bool(wanted.hemispheres) and text.strip().lower() in _COMPASS
    return re.match(r"\s*[^\W\d_]", text) is not None and not (
        is_hemisphere or (unit and unit.certain)
    )


def _with_unit(bare: Quantity, wanted: Expectation) -> Quantity:
    """Apply the unit with which the remark opens, if it surely is one."""
    dimension = wanted.dimension
    if dimension is None or not bare.remark:
        return bare
    sides = [rf"{word[0]}({word[1:]}(ward)?)?\b" for word in wanted.hemispheres]
    followers = "|".join(filter(None, (wanted.labels, *sides)))
    stated = opening(bare.remark, dimension.unit, followers)
    unit = dimension.unit(stated.words) if stated else None
    if stated is None or unit is None or _is_cut_exponent(bare.remark):
        return bare._replace(doubt=bare.doubt or doubt_about_other_unit(bare.remark, dimension))
    if unit.size == wanted.unit.size:
        return bare._replace(remark=stated.rest, has_unit=stated.certain)
    is_own_name = bool(wanted.labels) and re.fullmatch(wanted.labels, stated.words.lower())
    if is_own_name or not stated.certain:
        meant = f"{unit.convert(bare.value, wanted.unit):.12g} {wanted.unit.symbol}"
        return bare._replace(
            doubt=f'"{stated.words}" is taken as a remark; as a unit it would give {meant}'
        )
    value = unit.convert(bare.value, wanted.unit)
    return Quantity(value, True, stated.rest, bare.doubt, has_unit=True)


def _is_cut_exponent(remark: str) -> bool:
    """Whether the number ends as `550.0d` does, which is a typo and no 550 days."""
    return re.match(r"[dD]\b", remark) is not None


def doubt_about_other_unit(remark: str, dimension: Dimension) -> str:
    """A doubt about a remark that is just a unit, but none that can be applied."""
    vague = opening(remark, lambda words: has_no_fixed_size(words, dimension))
    if vague and vague.certain:
        return f'"{vague.words}" is no sure unit of {dimension.name}, so it is not applied'
    foreign = opening(remark, dimension_of)
    if foreign is None or foreign.rest.strip(" .)]}>") or dimension.unit(foreign.words):
        return ""
    is_symbol_or_word = len(foreign.words) == 1 or foreign.words.lower() == "min"
    is_shortened = dimension.usual.symbol.startswith(foreign.words.lower())  # km for km/s
    if is_symbol_or_word or is_shortened:
        return ""
    return f'"{foreign.words}" is no unit of {dimension.name}, so it is not applied'


def _with_hemisphere(quantity: Quantity, wanted: Expectation) -> Quantity:
    """Apply the hemisphere with which the remark opens, if it surely is one."""
    followers = f"{wanted.labels or 'lat|lon'}|deg|of (greenwich|the equator)"
    remark = quantity.remark.removeprefix(".")  # that of "deg."
    stated = opening(remark, lambda words: words.lower() in _COMPASS, followers)
    if stated is None:
        return quantity
    direction = _COMPASS[stated.words.lower()]
    positive, negative = wanted.hemispheres
    if direction == positive:
        return quantity._replace(remark=stated.rest, has_hemisphere=stated.certain)
    if direction != negative:
        doubt = f'"{stated.words}" is neither {positive} nor {negative}, so it is not applied'
        return quantity._replace(remark=stated.rest, doubt=doubt) if stated.certain else quantity
    if quantity.value < 0:
        if not stated.certain:
            return quantity
        doubt = f'the minus sign and "{stated.words}" are taken to say {negative} once'
        return quantity._replace(remark=stated.rest, doubt=doubt)
    if not stated.certain:
        doubt = f'"{stated.words}" is taken as a remark; as a hemisphere it would mean {negative}'
        return quantity._replace(doubt=doubt)
    value = 0.0 - quantity.value  # never -0.0
    return quantity._replace(value=value, converted=True, remark=stated.rest, has_hemisphere=True)
