"""The table of csystems calculations, which the batch options and the menus both use."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from legacy_tools.core.time.epochs import Scale
from legacy_tools.formats.annotated.layout import Kind
from legacy_tools.formats.records import Record

from . import conversions
from . import input_files as files
from . import records as csystems_records
from . import report as reports
from .conversions import Facts, Settings
from .input_records import fact_names


class Calculation(NamedTuple):
    """One row. A time calculation has no file kind: it takes one instant on `scale`.

    `gives` names the facts that `compute` finds. `title` heads the report where that differs
    from the menu's `entry`.
    """

    code: str
    name: str
    entry: str
    kind: Kind | None
    compute: Callable[..., Facts]
    gives: str
    body: Callable[[Facts], str]
    title: str | None = None
    scale: Scale = "utc"

    @property
    def needs(self) -> tuple[str, ...]:
        return fact_names(self.kind) if self.kind else (self.scale,)

    def run(self, settings: Settings, known: Facts) -> Facts:
        given = {name: known[name] for name in self.needs}
        mu = settings.earth.constants.mu_km3_s2
        return {"mu": mu, **given, **self.compute(settings, **given)}

    @property
    def heading(self) -> str:
        title = self.entry if self.title is None else self.title
        return title and f"\n{title}\n{'-' * len(title)}\n"

    def record(self, facts: Facts) -> Record:
        flat = csystems_records.record([*self.needs, *self.gives.split()], facts)
        return {"calculation": self.name, **flat}


_UTC = "Universal Coordinated Time (UTC)"
_TDB = "Barycentric Dynamical Time (TDB)"
_TT = "Terrestrial Time (TT)"
_STATE, _CLASSICAL = "eci state vector", "classical orbital elements"
_EQUINOCTIAL, _PATH = "modified equinoctial elements", "flight path coordinates"

# fmt: off
CALCULATIONS = (
    Calculation("t1", "julian-date", "convert UTC calendar date and time to UTC Julian date",
                None, conversions.date_only, "", reports.utc),
    Calculation("t2", "calendar-date", "convert UTC Julian date to UTC calendar date and time",
                None, conversions.date_only, "", reports.utc),
    Calculation("t3", "gast", "Greenwich apparent sidereal time",
                None, conversions.sidereal, "gast", reports.sidereal,
                title="Greenwich apparent sidereal time from UTC calendar date and time"),
    Calculation("t4", "utc-tt", f"convert {_UTC} to {_TT}",
                None, conversions.utc_to_tt, "tt", reports.utc_and_tt, title=f"{_UTC} to {_TT}"),
    Calculation("t5", "utc-tdb", f"convert {_UTC} to {_TDB}",
                None, conversions.utc_to_tdb, "tt tdb", reports.utc_and_tdb,
                title=f"{_UTC} to {_TDB}"),
    Calculation("t6", "tdb-utc", f"convert {_TDB} to {_UTC}",
                None, conversions.tdb_to_utc, "tt utc", reports.utc_and_tdb,
                title=f"{_TDB} to {_UTC}", scale="tdb"),
    Calculation("c1", "geodetic-eci", "convert geodetic coordinates to eci position vector",
                files.GEODETIC, conversions.geodetic_to_eci, "gast position", reports.geodetic_eci),
    Calculation("c2", "eci-ecf", f"convert {_STATE} to ecf state vector",
                files.STATE, conversions.state_to_ecf, "gast ecf", reports.eci_ecf),
    Calculation("c3", "eci-elements", f"convert {_STATE} to {_CLASSICAL}",
                files.STATE, conversions.state_to_orbit, "gast elements place survey",
                reports.eci_elements),
    Calculation("c4", "elements-eci", f"convert {_CLASSICAL} to {_STATE}",
                files.ELEMENTS, conversions.orbit_to_state, "state", reports.elements_eci),
    Calculation("c5", "fpc-eci", f"convert {_PATH} to {_STATE}",
                files.FLIGHT_PATH, conversions.path_to_state, "gast state", reports.fpc_eci),
    Calculation("c6", "eci-fpc", f"convert {_STATE} to relative {_PATH}",
                files.STATE, conversions.state_to_path, "gast ecf path", reports.eci_fpc,
                title=f"convert {_STATE} to {_PATH}"),
    Calculation("c7", "elements-mee", f"convert {_CLASSICAL} to {_EQUINOCTIAL}",
                files.ELEMENTS, conversions.orbit_to_equinoctial, "equinoctial state",
                reports.equinoctial),
    Calculation("c8", "mee-elements", f"convert {_EQUINOCTIAL} to {_CLASSICAL}",
                files.EQUINOCTIAL, conversions.equinoctial_to_orbit, "elements state",
                reports.equinoctial),
    Calculation("c9", "mean-elements", "convert osculating orbital elements to mean elements",
                files.ELEMENTS, conversions.orbit_to_mean, "mean", reports.mean_elements,
                title="convert osculating orbital elements to mean orbital elements"),
    Calculation("c10", "tle", f"convert {_STATE} to Two Line Elements (TLE)",
                files.STATE, conversions.state_to_tle, "gast elements place survey tle",
                reports.tle),
    Calculation("", "demosvoe", "elements to a state and back, as the demosvoe program",
                files.ELEMENTS, conversions.round_trip, "state", reports.demosvoe, title=""),
)
# fmt: on

BY_NAME = {key: each for each in CALCULATIONS for key in (each.code, each.name) if key}
USUAL = tuple(BY_NAME[code] for code in ("c1", "c3", "c4", "c5", "c8"))
"""What runs on a file of each kind when no calculation is named."""
