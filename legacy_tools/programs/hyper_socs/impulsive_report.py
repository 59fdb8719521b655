"""The report and the records of an impulsive injection."""

from __future__ import annotations

from collections.abc import Sequence

from legacy_tools.core.orbits.elements import Elements, period_s, state_to_elements
from legacy_tools.core.orbits.impulsive import Impulse
from legacy_tools.core.orbits.state import State
from legacy_tools.departure.problem import Departure, propellant_of
from legacy_tools.formats.fortran_layout import boxed, heading, orbit_block, quantity
from legacy_tools.formats.records import (
    ASYMPTOTE,
    DEGREES,
    ELEMENTS,
    STATE,
    Record,
    Section,
    fields,
    section,
)

from .report import masses

_OPEN_PERIOD_S = 1e99
"""What the original prints, in minutes, as the period of a hyperbola."""

_WIDTH = 28


def report(departure: Departure, impulses: Sequence[Impulse], extended: bool) -> str:
    target, mu = departure.target, departure.constants.mu_km3_s2
    parts = [
        boxed("Interplanetary Injection from a Circular Park Orbit"),
        heading("departure hyperbola characteristics"),
        quantity("c3", target.c3_km2_s2, "km**2/sec**2", _WIDTH),
        quantity("asymptote right ascension", DEGREES * target.rla_rad, "degrees", _WIDTH),
        quantity("asymptote declination", DEGREES * target.dla_rad, "degrees", _WIDTH),
        *(_opportunity(impulse, mu) for impulse in impulses),
    ]
    if extended:
        final_kg = departure.mass_kg - propellant_of(departure, impulses[0].delta_v_km_s)
        parts += [heading("masses by the rocket equation"), masses(departure.mass_kg, final_kg)]
    return "".join(parts)


def _opportunity(impulse: Impulse, mu_km3_s2: float) -> str:
    def orbit(name: str, elements: Elements, state: State) -> str:
        title = f"orbital elements and state vector of {name} at injection{suffix}"
        period_min = (period_s(elements, mu_km3_s2) or _OPEN_PERIOD_S) / 60
        return heading(title) + orbit_block(elements, state, period_min, 10)

    suffix = f" - opportunity #{impulse.opportunity}"
    labels = [*(f"{axis}-component of delta-v" for axis in "xyz"), "delta-v magnitude"]
    speeds = zip(labels, [*impulse.delta_v_vector_km_s, impulse.delta_v_km_s], strict=True)
    return (
        orbit("park orbit", impulse.park, impulse.before)
        + orbit("hyperbola", state_to_elements(impulse.after, mu_km3_s2), impulse.after)
        + heading(f"injection delta-v vector and magnitude{suffix}")
        + "".join(quantity(label, 1000 * speed, "meters/second", _WIDTH) for label, speed in speeds)
    )


_IMPULSE: Section = {
    **section("opportunity", delta_v_m_s="delta_v_km_s"),
    "delta_v_x_m_s": lambda impulse: 1000 * impulse.delta_v_vector_km_s[0],
    "delta_v_y_m_s": lambda impulse: 1000 * impulse.delta_v_vector_km_s[1],
    "delta_v_z_m_s": lambda impulse: 1000 * impulse.delta_v_vector_km_s[2],
}


def record(departure: Departure | None, impulse: Impulse | None) -> Record:
    """One opportunity. `ignition_` is just before the impulse, and `burnout_` just after."""
    propellant_kg = final_kg = after = None
    if departure and impulse:
        propellant_kg = propellant_of(departure, impulse.delta_v_km_s)
        final_kg = departure.mass_kg - propellant_kg
        after = state_to_elements(impulse.after, departure.constants.mu_km3_s2)
    return {
        **fields(ASYMPTOTE, departure and departure.target),
        **fields(_IMPULSE, impulse),
        "final_mass_kg": final_kg,
        "propellant_mass_kg": propellant_kg,
        **fields(ELEMENTS, impulse and impulse.park, "ignition_"),
        **fields(STATE, impulse and impulse.before, "ignition_"),
        **fields(ELEMENTS, after, "burnout_"),
        **fields(STATE, impulse and impulse.after, "burnout_"),
    }
