"""The input file of hyperbola."""

from __future__ import annotations

from typing import NamedTuple

from legacy_tools.core.orbits.state import State
from legacy_tools.formats.annotated.layout import Item, Kind, Lines
from legacy_tools.formats.annotated.reader import read
from legacy_tools.formats.values import number, positive, whole

FOOT_KM = 0.3048e-3
_RULE = "\n" + "-" * 40


def _component(axis: str, vector: str, line: int, units: str, example: str) -> Item:
    annotation = f"{axis} {vector}, Earth-centered inertial ({units}){_RULE}"
    return Item(f"{axis} {vector}", line, number, rf"\b{axis}\b.*{vector}", annotation, example)


KIND = Kind(
    "hyperbolic state vector",
    "hyperbola",
    (
        Item("units", 8, whole(1, 2), "units", f"units: 1 for English, 2 for metric{_RULE}", "2"),
        Item(
            "gravitational constant",
            12,
            positive,
            "gravitational",
            f"gravitational constant (ft^3/s^2 or km^3/s^2){_RULE}",
            "398600.4415d0",
        ),
        _component("x", "position", 16, "ft or km", "3138.76206d0"),
        _component("y", "position", 20, "ft or km", "-7739.06258d0"),
        _component("z", "position", 24, "ft or km", "1597.53617d0"),
        _component("x", "velocity", 28, "ft/s or km/s", "7.77691883d0"),
        _component("y", "velocity", 32, "ft/s or km/s", "-1.20197070d0"),
        _component("z", "velocity", 36, "ft/s or km/s", "6.95070671d0"),
    ),
    in_feet=lambda values: values["units"] == 1,
)


class HyperbolaInput(NamedTuple):
    """A file's values in km, and as it states them: mu and the six components."""

    mu_km3_s2: float
    state: State[float]
    english: bool
    stated: tuple[float, ...]


def read_hyperbola(name: str, lines: Lines) -> HyperbolaInput:
    values = read(name, lines, KIND).values
    english, (_, mu, *state) = KIND.in_feet(values), values.values()
    unit_km = FOOT_KM if english else 1.0
    in_km = State(*[unit_km * value for value in state])
    return HyperbolaInput(mu * unit_km**3, in_km, english, (mu, *state))
