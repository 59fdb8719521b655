"""A vector's three components on one line, as Fortran and MATLAB write them."""

from __future__ import annotations

import re

from legacy_tools.formats.numbers import is_one_number, with_repeats_written_out


def components_in(line: str) -> list[str] | None:
    """The text of each component, if the line holds just three. A unit at its end goes to all."""
    text = with_repeats_written_out(line)
    if bracketed := re.fullmatch(r"[(\[]\s*([^)\]]*?)\s*[)\]][';]*(.*)", text):
        text = bracketed[1] + bracketed[2]
    return _with_a_unit_each(text) or _split(text, r"\s*;\s*|,?\s+") or _split(text, r"[\s,]+")


def _with_a_unit_each(text: str) -> list[str] | None:
    """The components of `7000 km, 0 km, 0 km`."""
    component = r"([-+]?[0-9.][^\s,;]*\s[^\W\d][^\s,;]*)"
    match = re.fullmatch(rf"{component}[\s,;]+{component}[\s,;]+{component}(\s.*)?", text)
    return [match[1], match[2], match[3] + (match[4] or "")] if match else None


def _split(text: str, separator: str) -> list[str] | None:
    words = re.split(separator, text, maxsplit=3)
    numbers = [word.rstrip(",/") for word in words[:3]]
    remark = words[3] if len(words) > 3 else ""
    if len(numbers) < 3 or not all(map(is_one_number, numbers)):
        return None
    if remark and is_one_number(remark.split()[0].rstrip(",;")) and len(remark.split()) == 1:
        return None  # a fourth number
    return [f"{number} {remark}".rstrip() for number in numbers]
