"""What every reader of a value shares: the limit on its size, and the wording of its refusal."""

from __future__ import annotations

from legacy_tools.core.errors import InputError

LARGEST = 1e30
"""No number of the input may be larger, so that its square and its cube are still finite."""


def expected(what: str, text: str) -> InputError:
    """The error that says what was expected, and quotes the start of the text found instead."""
    shown = text if len(text) <= 60 else text[:57] + "..."
    shown = "".join(character if character.isprintable() else " " for character in shown)
    return InputError(f"expected {what}, found " + (f'"{shown}"' if text else "nothing"))
