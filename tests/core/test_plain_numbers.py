"""No public call drops a unit or a mask, or takes a duration for a number of seconds."""

import dataclasses
import datetime
from functools import partial

import numpy as np
import pytest

import legacy_tools as lt


class WithUnit(np.ndarray):
    """Stands for astropy's Quantity, which NumPy turns into its bare number."""

    unit = "m"


DISGUISES = {
    "unit": lambda number: np.asarray(float(number)).view(WithUnit),
    "duration": lambda number: np.timedelta64(max(round(number), 1), "h"),
    "masked": lambda number: np.ma.masked_array([number, number], [False, True]),
    "masked list": lambda number: [number, np.ma.masked],
}

MU = 398600.4415
OPEN = lt.State(7000.0, 0.0, 0.0, 0.0, 12.0, 1.0)
CLOSED = lt.State(7000.0, 0.0, 0.0, 0.0, 5.0, 5.7)
ELEMENTS = lt.Elements(8000.0, 0.1, 0.5, 1.0, 2.0, 3.0)
EPOCH = lt.Epoch.from_calendar(2020, 1, 1)
PARK, TARGET = lt.ParkOrbit(6678.0, 0.0, 0.5), lt.Asymptote(12.0, 2.0, 0.3)
CALLS = [
    (lt.asymptote, OPEN, MU),
    (lt.flyby, OPEN, MU),
    (lt.propagate_hyperbola, OPEN, 60.0, MU),
    (lt.time_to_radius, OPEN, 1e5, MU),
    (lt.state_to_elements, CLOSED, MU),
    (lt.state_to_flight_path, CLOSED),
    (lt.flight_path_to_state, lt.FlightPath(1.0, 0.5, 0.1, 1.0, 7000.0, 7.0)),
    (lt.elements_to_state, ELEMENTS, MU),
    (lt.elements_to_equinoctial, ELEMENTS),
    (lt.equinoctial_to_elements, lt.Equinoctial(8000.0, 0.1, 0.1, 0.2, 0.2, 1.0)),
    (lt.osculating_to_mean, ELEMENTS, lt.CSYSTEMS),
    (lt.true_to_hyperbolic_anomaly, 1.0, 2.0),
    (lt.hyperbolic_to_true_anomaly, 1.0, 2.0),
    (lt.hyperbolic_to_mean_anomaly, 1.0, 2.0),
    (lt.mean_to_hyperbolic_anomaly, 1.0, 2.0),
    (lt.hyperbolic_to_gudermannian, 1.0),
    (lt.gudermannian_to_hyperbolic, 1.0),
    (lt.lagrange_time_of_flight, 7000.0, 9000.0, 1.0, -2e4, MU),
    (lt.State.from_vectors, (7000.0, 0.0, 0.0), [0.0, 7.0, 0.0]),
    (lt.Epoch.from_calendar, 2020.0, 1.0, 1.0, 1.0, 1.0, 1.0),
    (lt.Epoch.from_julian_date, 2451545.0, 0.25),
    (lambda dut1_s: lt.sidereal_time(EPOCH, dut1_s=dut1_s), 0.1),
    (lambda state, earth: lt.eci_to_ecf(state, EPOCH, earth), CLOSED, lt.Earth(dut1_s=0.1)),
    (lambda state: lt.ecf_to_eci(state, EPOCH), CLOSED),
    (lambda state: lt.change_frame(state, EPOCH, "j2000"), CLOSED),
    (lt.ecf_to_geodetic, (7000.0, 1.0, 1.0)),
    (lt.geodetic_to_ecf, lt.Geodetic(0.5, 1.0, 300.0)),
    (lambda steps: lt.LeapSeconds((steps,)), (2457754.5, 37.0)),
    (lambda state, bstar: lt.fit_tle(state, EPOCH, bstar=bstar), CLOSED, 1e-4),
    (lt.injection_velocity, (6678.0, 0.0, 0.0), TARGET, MU),
    (lt.impulsive_injection, PARK, TARGET, MU),
    (lambda radius_km: lt.impulsive_injection(PARK, TARGET, radius_km=radius_km), 6378.0),
    (lambda departure: departure, lt.Departure(PARK, TARGET, 4e3, 2e4, 450.0, min_altitude_km=9.0)),
    (lambda settings: settings, lt.SolverSettings()),
    (lambda state: lt.TrackedOrbit.from_state(state, EPOCH), CLOSED),
    (lambda angle: lt.impulsive_injection(PARK, TARGET, raan_rad=angle), 1.0),
    (lambda angle: lt.impulsive_injection(PARK, TARGET, argper_rad=angle), 1.0),
    (
        lambda latitude, longitude: lt.Launch(latitude, longitude, datetime.date(2020, 1, 1)),
        0.5,
        1.0,
    ),
]


def with_one_number_disguised(value, disguise):
    """For each float within a value: its place, and what builds the value with it disguised."""
    if isinstance(value, float) and np.isfinite(value):
        yield "", lambda: disguise(value)
    elif isinstance(value, (tuple, list)) or dataclasses.is_dataclass(value):
        parts = vars(value).items() if dataclasses.is_dataclass(value) else enumerate(value)
        for key, part in parts:
            for place, build in with_one_number_disguised(part, disguise):
                yield f".{key}{place}", partial(with_part_replaced, value, key, build)


def with_part_replaced(value, key, build):
    if dataclasses.is_dataclass(value):
        return dataclasses.replace(value, **{key: build()})
    return type(value)([*value[:key], build(), *value[key + 1 :]])


@pytest.mark.parametrize("disguise", DISGUISES)
def test_each_number_of_each_call_is_refused_unless_it_is_plain(disguise):
    for function, *arguments in CALLS:
        for place, build in with_one_number_disguised(arguments, DISGUISES[disguise]):
            with pytest.raises(lt.InputError, match="expected plain numbers"):
                function(*build())
                pytest.fail(f"{function.__name__} took a {disguise} at {place}")


def test_an_array_with_nothing_masked_is_taken():
    found = lt.hyperbolic_to_gudermannian(np.ma.masked_array([1.0], [False]))
    assert found == pytest.approx(np.arctan(np.sinh(1.0)))
