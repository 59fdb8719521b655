"""The menus' internal data: what earlier calculations of a run were given or found."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import astuple

from legacy_tools.core.errors import InputError
from legacy_tools.core.time.epochs import Epoch, Scale

from .inputs import AnyEpoch, Coordinates, InputKind, InputValues


class InternalData:
    """The latest epoch on each time scale, and the latest coordinates of each type."""

    def __init__(self) -> None:
        self._epochs: dict[Scale, AnyEpoch] = {}
        self._coordinates: dict[type[Coordinates], Coordinates] = {}

    def keep(self, found: Iterable[AnyEpoch | Coordinates]) -> None:
        """Let each of these replace the earlier one of its sort."""
        for each in found:
            if isinstance(each, Epoch):
                self._epochs[each.scale] = each
            else:
                self._coordinates[type(each)] = each

    def values_for(self, kind: InputKind[object]) -> InputValues:
        """The input of a calculation. It is refused while any part of it is missing."""
        missing = []
        if kind.scale and kind.scale not in self._epochs:
            missing.append(f"{kind.scale.upper()} date")
        if kind.coordinates and kind.coordinates not in self._coordinates:
            missing.append(kind.name)
        if missing:
            raise InputError(
                f"the internal data has no {' and no '.join(missing)} yet: "
                "first run a calculation that takes or gives them"
            )
        return InputValues(
            self._epochs[kind.scale] if kind.scale else None,
            astuple(self._coordinates[kind.coordinates]) if kind.coordinates else (),
        )
