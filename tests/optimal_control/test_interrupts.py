"""What a signal's handler raises is not lost, even if a library swallows it."""

import signal
from contextlib import suppress

import pytest

from legacy_tools.optimal_control.interrupts import interrupts_kept, raise_if_interrupted


@pytest.fixture(params=[signal.SIGINT, signal.SIGTERM])
def handled_signal(request):
    def stop(*_):
        raise SystemExit("stopped")

    earlier = signal.signal(request.param, stop)
    yield request.param
    assert signal.signal(request.param, earlier) is stop


def test_a_swallowed_interrupt_stops_the_next_check(handled_signal):
    went_on = False
    with pytest.raises(SystemExit, match="stopped"), interrupts_kept():
        with suppress(BaseException):
            signal.raise_signal(handled_signal)
        raise_if_interrupted()
        went_on = True
    assert not went_on
    raise_if_interrupted()  # the next solve starts afresh


def test_an_interrupt_that_became_another_error_leaves_as_itself(handled_signal):
    with pytest.raises(SystemExit, match="stopped"), interrupts_kept():
        try:
            signal.raise_signal(handled_signal)
        except SystemExit:
            raise RuntimeError("evaluation failed") from None
