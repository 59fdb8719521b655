"""What every reader of a value shares: the limits on its size, and the wording of its refusal."""

from __future__ import annotations

from legacy_tools.core.errors import InputError

LARGEST = 1e30
"""No number of the input may be larger, so that its square and its cube are still finite."""

LONGEST_LINE = 500


def shortened(line: str) -> str:
    """A line of a length that the patterns search quickly. Only a remark is lost by this.

    A number that is cut ends in a mark that no number has, and so is refused.
    """
    if len(line) <= LONGEST_LINE:
        return line
    line = " ".join(line.split())
    return line if len(line) <= LONGEST_LINE else line[: LONGEST_LINE - 1] + "\u2026"


def expected(what: str, text: str) -> InputError:
    """The error that says what was expected, and quotes the start of the text found instead."""
    shown = text if len(text) <= 60 else text[:57] + "..."
    shown = "".join(character if character.isprintable() else " " for character in shown)
    return InputError(f"expected {what}, found " + (f'"{shown}"' if text else "nothing"))
