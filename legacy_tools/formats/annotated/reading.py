"""The values that were read from an annotated file."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeVar, cast, overload

from legacy_tools.formats.fields import Field
from legacy_tools.formats.text import FileError

if TYPE_CHECKING:
    from legacy_tools.formats.text_fields import TextField

_Value = TypeVar("_Value")


class Reading:
    """A file's values, looked up by their fields. Numbers are in km, s, kg, N and degrees.

    An item with `adapt` has its number in the unit that this gave.
    """

    def __init__(self, name: str) -> None:
        self.name = name
        self.values: dict[str, object] = {}
        self._lines: dict[str, int] = {}

    @overload
    def __getitem__(self, field: Field) -> float: ...
    @overload
    def __getitem__(self, field: TextField[_Value]) -> _Value: ...
    def __getitem__(self, field: Field | TextField[_Value]) -> float | _Value:
        return cast("float | _Value", self.values[field.name])

    def add(self, field: Field | TextField[object], line: int, value: object) -> None:
        """Keep a field's value, and the line that it is on."""
        self.values[field.name], self._lines[field.name] = value, line

    def refusal(self, field: Field | TextField[object], cause: str) -> FileError:
        """The error, at its line, for a value that does not go with the others."""
        return FileError(f"{field.name}: {cause}", self.name, self._lines[field.name])
