"""What files, tables and the menus share: running a calculation, and the notes on a run."""

from __future__ import annotations

import math

import numpy as np

from legacy_tools.cli.batch import Batch
from legacy_tools.cli.messages import messages_to
from legacy_tools.core.earth.frames import Earth
from legacy_tools.core.earth.sidereal import legacy_sidereal_time, sidereal_time
from legacy_tools.core.errors import InputError, warn
from legacy_tools.core.numeric import Array, centred
from legacy_tools.core.time.epochs import Epoch

from .calculation import AnyCalculation, Computed, Uses
from .doubts import absurd_values
from .inputs import AnyEpoch, InputValues
from .report_blocks import all_quantities
from .settings import Settings


class Session:
    """One run of the program. `used` collects what its results have depended on so far.

    `tle_instants` are the times of `--at`, if TLEs are to be taken to them.
    """

    def __init__(self, settings: Settings, batch: Batch, extended: bool) -> None:
        self.settings = settings
        self.batch = batch
        self.tle_instants: Epoch[Array] | None = None
        self.used: Uses | None = None
        self._extended = extended
        self._sidereal_note_is_due = True

    def compute_case(self, calculation: AnyCalculation, values: InputValues) -> Computed:
        """Run a calculation on the values of a file or of the menus, and warn of absurd ones."""
        if doubt := absurd_values(calculation.takes, values, self.settings.earth.constants):
            warn(doubt.text)
        return self.compute(calculation, values, self.settings)

    def compute(
        self, calculation: AnyCalculation, values: InputValues, settings: Settings
    ) -> Computed:
        """Run a calculation with settings that a source may have changed from the run's."""
        if Uses.EQUATOR in calculation.uses and settings.earth.frame == "ecliptic":
            raise InputError(f"{calculation.name} needs elements on the equator, not the ecliptic")
        computed = calculation.run(values, settings)
        self.record_use(calculation.uses)
        if Uses.EARTH_ROTATION in calculation.uses and values.epoch and not settings.model_is_named:
            self._note_sidereal_error(values.epoch, settings.earth)
        return computed

    def write_case(
        self, label: str, file: str | None, calculation: AnyCalculation, values: InputValues
    ) -> None:
        """Compute one case, and write its report under `label`, or its record with `file`."""
        computed, output = self.compute_case(calculation, values), self.batch.output
        if output.format == "report":
            output.report(label, calculation.heading + self.report_body(computed))
        else:
            output.record(file, computed.record())

    def record_use(self, uses: Uses) -> None:
        """Remember that a result has depended on these things."""
        self.used = uses | (self.used or Uses.NOTHING)

    def report_body(self, computed: Computed) -> str:
        """The report under its heading, with what `--extended` adds."""
        if self._extended:
            return computed.report() + all_quantities(computed.record())
        return computed.report()

    def _note_sidereal_error(self, utc: AnyEpoch, earth: Earth) -> None:
        """Say once in a run how far the default model is off, at the first date that it meets."""
        if not self._sidereal_note_is_due:
            return
        self._sidereal_note_is_due = False
        first = utc[0] if np.ndim(utc.seconds) else utc
        with messages_to(lambda _: None):  # the calculation has given any warning on this date
            legacy_rad = legacy_sidereal_time(first, leap_seconds=earth.leap_seconds)
            iau_rad = sidereal_time(first, leap_seconds=earth.leap_seconds)
        error_arcsec = 3600 * math.degrees(centred(float(legacy_rad - iau_rad)))
        self.batch.note(
            f"note: the original's sidereal time is off by {error_arcsec:+.2f} arcsec at this "
            "date, and so is every longitude; --model iau is right, --model legacy hides this"
        )
