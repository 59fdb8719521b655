"""Between state vectors and the sets of orbital elements."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from legacy_tools.core.constants import DEMOSVOE_MU_KM3_S2
from legacy_tools.core.errors import warn
from legacy_tools.core.orbits.elements import Elements, elements_to_state, state_to_elements
from legacy_tools.core.orbits.equinoctial import (
    Equinoctial,
    elements_to_equinoctial,
    equinoctial_to_elements,
)
from legacy_tools.core.orbits.mean_elements import osculating_to_mean
from legacy_tools.core.orbits.state import State, components
from legacy_tools.formats.fortran_layout import element_rows
from legacy_tools.formats.records import DEGREES, STATE, Columns, nested

from .. import columns, inputs
from ..calculation import Calculation, Uses
from ..columns import Conic
from ..inputs import AnyEpoch, DatedState
from ..report_blocks import (
    date_and_time,
    degrees_below_360,
    elements_block,
    fixed_point,
    geometry_block,
    sidereal_time_line,
    state_and_elements,
)
from ..settings import Settings

if TYPE_CHECKING:
    from legacy_tools.core.earth.orbit_geometry import OrbitGeometry


class OrbitOverEarth(NamedTuple):
    """A state's osculating orbit, and where the two lie over the Earth."""

    utc: AnyEpoch | None
    state: State
    orbit: Conic
    geometry: OrbitGeometry


def orbit_over_earth(given: DatedState, settings: Settings) -> OrbitOverEarth:
    """The elements of a state in its own frame, and their geometry over the Earth."""
    from legacy_tools.core.earth.orbit_geometry import orbit_geometry  # most calculations need none

    orbit = Conic(state_to_elements(given.state, settings.mu_km3_s2), settings.mu_km3_s2)
    geometry = orbit_geometry(given.state, given.epoch, settings.earth, settings.mu_km3_s2)
    return OrbitOverEarth(given.epoch, given.state, orbit, geometry)


def _eci_elements_report(result: OrbitOverEarth) -> str:
    return (
        date_and_time(result.utc)
        + (sidereal_time_line(result.geometry.gast_rad) if result.utc else "")
        + "\n"
        + state_and_elements(result.state, result.orbit)
        + geometry_block(result.geometry)
    )


ECI_ELEMENTS = Calculation[DatedState, OrbitOverEarth](
    name="eci-elements",
    code="c3",
    summary="convert eci state vector to classical orbital elements",
    takes=inputs.STATE,
    uses=Uses.EARTH | Uses.MU,
    time_is_optional=True,
    compute=orbit_over_earth,
    columns={
        **nested(columns.UTC, lambda result: result.utc),
        **nested(STATE, lambda result: result.state),
        "gast_deg": lambda result: DEGREES * result.geometry.gast_rad,
        **nested(columns.ORBIT, lambda result: result.orbit),
        **nested(columns.GEOMETRY, lambda result: result.geometry),
    },
    report=_eci_elements_report,
    internal_data=lambda result: [
        *([result.utc] if result.utc else []),
        result.state,
        result.orbit.elements,
        result.geometry.place,
    ],
)


class StateOnOrbit(NamedTuple):
    """An orbit, and the state at its true anomaly."""

    orbit: Conic
    state: State


def _elements_to_eci(elements: Elements, settings: Settings) -> StateOnOrbit:
    mu = settings.mu_km3_s2
    return StateOnOrbit(Conic(elements, mu), elements_to_state(elements, mu))


_STATE_ON_ORBIT_COLUMNS: Columns[StateOnOrbit] = {
    **nested(columns.ORBIT, lambda result: result.orbit),
    **nested(STATE, lambda result: result.state),
}
ELEMENTS_ECI = Calculation[Elements, StateOnOrbit](
    name="elements-eci",
    code="c4",
    summary="convert classical orbital elements to eci state vector",
    takes=inputs.ELEMENTS,
    uses=Uses.MU,
    compute=_elements_to_eci,
    columns=_STATE_ON_ORBIT_COLUMNS,
    report=lambda result: state_and_elements(result.state, result.orbit),
    internal_data=lambda result: [result.orbit.elements, result.state],
)


class ElementSets(NamedTuple):
    """One point of an orbit as classical elements, as equinoctial elements and as a state."""

    orbit: Conic
    equinoctial: Equinoctial
    state: State


def _elements_to_equinoctial(elements: Elements, settings: Settings) -> ElementSets:
    equinoctial = elements_to_equinoctial(elements)
    orbit, state = _elements_to_eci(elements, settings)
    return ElementSets(orbit, equinoctial, state)


def _equinoctial_to_elements(equinoctial: Equinoctial, settings: Settings) -> ElementSets:
    orbit, state = _elements_to_eci(equinoctial_to_elements(equinoctial), settings)
    return ElementSets(orbit, equinoctial, state)


def _element_sets_report(result: ElementSets) -> str:
    equinoctial = result.equinoctial
    true_longitude = degrees_below_360(equinoctial.true_longitude_rad)
    return (
        f"\nclassical orbital elements\n{elements_block(result.orbit)}"
        "\nmodified equinoctial orbital elements\n\n"
        f"semiparameter  {fixed_point(equinoctial.semiparameter_km, 16)} kilometers\n"
        f"f element      {fixed_point(equinoctial.f, 16)} \n"
        f"g element      {fixed_point(equinoctial.g, 16)} \n"
        f"h element      {fixed_point(equinoctial.h, 16)} \n"
        f"k element      {fixed_point(equinoctial.k, 16)} \n"
        f"true longitude {fixed_point(true_longitude, 16)} degrees\n"
    )


ELEMENTS_MEE = Calculation[Elements, ElementSets](
    name="elements-mee",
    code="c7",
    summary="convert classical orbital elements to modified equinoctial elements",
    takes=inputs.ELEMENTS,
    uses=Uses.MU,
    compute=_elements_to_equinoctial,
    columns={
        **nested(columns.ORBIT, lambda result: result.orbit),
        **nested(columns.EQUINOCTIAL, lambda result: result.equinoctial),
        **nested(STATE, lambda result: result.state),
    },
    report=_element_sets_report,
    internal_data=lambda result: [result.orbit.elements, result.equinoctial, result.state],
)
MEE_ELEMENTS = Calculation[Equinoctial, ElementSets](
    name="mee-elements",
    code="c8",
    summary="convert modified equinoctial elements to classical orbital elements",
    takes=inputs.EQUINOCTIAL,
    uses=Uses.MU,
    compute=_equinoctial_to_elements,
    columns={
        **nested(columns.EQUINOCTIAL, lambda result: result.equinoctial),
        **nested(columns.ORBIT, lambda result: result.orbit),
        **nested(STATE, lambda result: result.state),
    },
    report=_element_sets_report,
    internal_data=lambda result: [result.orbit.elements, result.equinoctial, result.state],
)


class MeanOrbit(NamedTuple):
    """An osculating orbit, and the same without the short-period terms of J2."""

    osculating: Conic
    mean: Conic


def _osculating_to_mean(elements: Elements, settings: Settings) -> MeanOrbit:
    assert settings.mu_by_row_km3_s2 is None  # the constants hold one mu
    mean = osculating_to_mean(elements, settings.earth.constants)
    return MeanOrbit(Conic(elements, settings.mu_km3_s2), Conic(mean, settings.mu_km3_s2))


def _mean_elements_report(result: MeanOrbit) -> str:
    return (
        f"\nclassical osculating orbital elements\n{elements_block(result.osculating)}\n"
        f"\nclassical mean orbital elements\n{elements_block(result.mean)}"
    )


MEAN_ELEMENTS = Calculation[Elements, MeanOrbit](
    name="mean-elements",
    code="c9",
    summary="convert osculating orbital elements to mean elements",
    title="convert osculating orbital elements to mean orbital elements",
    takes=inputs.ELEMENTS,
    uses=Uses.MU | Uses.CONSTANTS | Uses.EQUATOR,
    compute=_osculating_to_mean,
    columns={
        **nested(columns.ORBIT, lambda result: result.osculating),
        **nested(columns.ORBIT, lambda result: result.mean, "mean_"),
    },
    report=_mean_elements_report,
    internal_data=lambda result: [result.osculating.elements],
)


def _round_trip(elements: Elements, settings: Settings) -> StateOnOrbit:
    """The state of the elements, and the elements of that state, with demosvoe's own mu."""
    if settings.mu_is_named:
        warn(f"demosvoe keeps its own mu of {DEMOSVOE_MU_KM3_S2} km^3/s^2, and not the one given")
    state = elements_to_state(elements, DEMOSVOE_MU_KM3_S2)
    recovered = state_to_elements(state, DEMOSVOE_MU_KM3_S2)
    return StateOnOrbit(Conic(recovered, DEMOSVOE_MU_KM3_S2), state)


def _demosvoe_report(result: StateOnOrbit) -> str:
    rx, ry, rz, vx, vy, vz = (value + 0.0 for value in components(result.state))
    (sma, eccentricity, inclination, argper), (raan, anomaly, _) = element_rows(
        result.orbit.elements
    )
    return f"""
position vector (kilometers)

rx = {rx:.16g}
ry = {ry:.16g}
rz = {rz:.16g}

velocity vector (kilometers/second)

vx = {vx:.16g}
vy = {vy:.16g}
vz = {vz:.16g}

orbital elements

semimajor axis (kilometers) = {sma:.16g}
orbital eccentricity (non-dimensional) = {eccentricity:.16g}
orbital inclination (degrees) = {inclination:.16g}
argument of perigee (degrees) = {argper:.16g}
right ascension of the ascending node (degrees) = {raan:.16g}
true anomaly (degrees) = {anomaly:.16g}
"""


DEMOSVOE = Calculation[Elements, StateOnOrbit](
    name="demosvoe",
    summary="elements to a state and back, as the demosvoe program",
    title="",
    takes=inputs.ELEMENTS,
    uses=Uses.MU,
    compute=_round_trip,
    columns=_STATE_ON_ORBIT_COLUMNS,
    report=_demosvoe_report,
)
