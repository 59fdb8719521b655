"""The report and the record of a finite burn."""

from __future__ import annotations

from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.elements import period_s, state_to_elements
from legacy_tools.core.orbits.state import State
from legacy_tools.departure.solution import FiniteBurn
from legacy_tools.formats.fortran_layout import boxed, orbit_block, quantity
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

BANNER = """
**************************************
*         Program hyper_socs         *
*                                    *
*   Earth orbit-to-interplanetary    *
* trajectory optimization with SOCS  *
*                                    *
*            May 30, 2006            *
**************************************

please input the name of the simulation definition file"""


def report(burn: FiniteBurn) -> str:
    """The legacy report, which differs between the two kinds of steering."""
    departure, mu = burn.departure, burn.departure.constants.mu_km3_s2
    parts = [
        "\nprogram hyper_socs\n",
        f"\n{'oblate' if departure.oblate else 'spherical'} earth gravity model\n",
        f"\n{departure.steering} attitude steering\n",
        _orbit("beginning of finite burn", burn.ignition, mu),
        _orbit("end of finite burn", burn.burnout, mu),
        masses(departure.mass_kg, burn.final_mass_kg),
        quantity("thrust duration", burn.thrust_duration_s, "seconds"),
        _speed("delta-v", burn.delta_v_km_s),
    ]
    if burn.pitch_rad is not None and burn.yaw_rad is not None:
        parts.append(quantity("pitch angle", DEGREES * burn.pitch_rad, "degrees"))
        parts.append(quantity("yaw angle", DEGREES * burn.yaw_rad, "degrees"))
    if departure.coast_s:
        parts.append(_orbit("end of final coast", burn.final, mu))
    parts.append(_asymptote("outgoing hyperbola", burn.asymptote))
    if departure.steering == "fixed":
        parts.append(quantity("final coast duration", departure.coast_s, "seconds"))
    else:
        parts.append(_verification(burn))
    return "".join(parts)


def extended_report(burn: FiniteBurn) -> str:
    """What `--extended` adds."""
    other_kg = burn.other_final_mass_kg
    parts = [
        _verification(burn) if burn.departure.steering == "fixed" else "",
        boxed("details of the solution"),
        _word("opportunity", burn.opportunity),
        "" if other_kg is None else quantity("other opportunity's mass", other_kg, "kilograms"),
        _speed("impulsive delta-v", burn.impulsive_delta_v_km_s),
        _speed("finite-burn loss", burn.finite_burn_loss_km_s),
        quantity("lowest altitude", burn.lowest_altitude_km, "kilometers"),
        _word("collocation method", burn.method),
        _word("mesh nodes", len(burn.mesh_times_s)),
        quantity("mesh error", burn.mesh_error),
    ]
    return "".join(parts)


def masses(initial_kg: float, final_kg: float) -> str:
    return quantity("final mass", final_kg, "kilograms") + quantity(
        "propellant mass", initial_kg - final_kg, "kilograms"
    )


def _speed(label: str, speed_km_s: float) -> str:
    return quantity(label, 1000 * speed_km_s, "meters/second")


def _word(label: str, value: object) -> str:
    return f"\n{label:26}{value}\n"


def _orbit(title: str, state: State, mu_km3_s2: float) -> str:
    elements = state_to_elements(state, mu_km3_s2)
    period_min = (period_s(elements, mu_km3_s2) or 0.0) / 60
    return boxed(title) + orbit_block(elements, state, period_min, 12)


def _asymptote(title: str, outgoing: Asymptote) -> str:
    return (
        boxed(title)
        + quantity("right ascension", DEGREES * outgoing.rla_rad, "degrees")
        + quantity("declination", DEGREES * outgoing.dla_rad, "degrees")
        + quantity("orbital energy", outgoing.c3_km2_s2, "(km/sec)**2")
    )


def _verification(burn: FiniteBurn) -> str:
    flown = burn.verification
    return (
        _asymptote("verification of SOCS solution", flown.asymptote)
        + masses(burn.departure.mass_kg, flown.final_mass_kg)
        + _speed("delta-v", flown.delta_v_km_s)
    )


_BURN = section(
    "final_mass_kg", "propellant_mass_kg", "thrust_duration_s", delta_v_m_s="delta_v_km_s"
) | section("pitch_rad", "yaw_rad", "opportunity", "lowest_altitude_km")
_DETAILS: Section = section(
    *("other_final_mass_kg", "method", "mesh_error"),
    impulsive_delta_v_m_s="impulsive_delta_v_km_s",
    finite_burn_loss_m_s="finite_burn_loss_km_s",
    steering="departure.steering",
    coast_s="departure.coast_s",
) | {"mesh_nodes": lambda burn: len(burn.mesh_times_s)}
_FLOWN = section("final_mass_kg", delta_v_m_s="delta_v_km_s")


def record(burn: FiniteBurn | None) -> Record:
    flat = {**fields(ASYMPTOTE, burn and burn.asymptote), **fields(_BURN, burn)}
    for name in ("ignition", "burnout", "final"):
        state = getattr(burn, name, None)
        elements = burn and state and state_to_elements(state, burn.departure.constants.mu_km3_s2)
        flat |= fields(ELEMENTS, elements, f"{name}_") | fields(STATE, state, f"{name}_")
    flown = burn.verification if burn else None
    return {
        **flat,
        **fields(_DETAILS, burn),
        **fields(ASYMPTOTE, flown and flown.asymptote, "verification_"),
        **fields(_FLOWN, flown, "verification_"),
    }
