"""`hyper-socs --jobs`: order, isolation and Ctrl-C."""

import os
import signal
import subprocess
import time

import pytest
from support import INPUTS, command, edited, json_lines, run

from legacy_tools import LegacyToolsError
from legacy_tools.cli.workers import Workers


def test_jobs_change_nothing_but_the_time(tmp_path):
    (tmp_path / "sub").mkdir()
    cases = {
        "slow.in": {"thrust": 2500, "upper_bound_on_the_duration": 20000, "semimajor_axis": 7000},
        "short.in": {"upper_bound_on_the_duration": 300},
        "a.in": {},
        "sub/a.in": {"steering": 1},
        "typo.in": {"thrust": "l9840"},
    }
    for name, items in cases.items():
        (tmp_path / name).write_text(edited("hyper_socs/hyper3.in", **items))
    options = {"cwd": tmp_path, "status": 1, "stdin": (tmp_path / "a.in").read_text()}
    alone, together = (
        run(
            "hyper-socs", "--format", "json", "--jobs", n, "--output-dir", n, *cases, "-", **options
        )
        for n in ("1", "3")
    )
    assert together.stdout == alone.stdout
    assert together.stderr == alone.stderr.replace(f" 1{os.sep}", f" 3{os.sep}")
    order = [each["file"] for each in json_lines(together.stdout)]
    assert order == ["slow.in", "a.in", "sub/a.in", "-"]
    written = {path.parent.name for path in tmp_path.glob("3/*/hyper3.csv")}
    assert written == {"slow", "a", "a-2", "stdin"}


def die_on_two(case):
    if case == 2:
        os._exit(1)
    return 10 * case


def test_a_worker_that_dies_takes_only_its_own_case():
    results = []
    with Workers(die_on_two, range(6), 2) as workers:
        for index in range(6):
            try:
                results.append(workers.result(index))
            except LegacyToolsError as error:
                results.append("crashed" in str(error))
    assert results == [0, 10, True, 30, 40, 50]


def live_members(group):
    listing = subprocess.check_output(["ps", "-A", "-o", "pgid=,stat="], text=True)
    return [
        f for f in map(str.split, listing.splitlines()) if int(f[0]) == group and "Z" not in f[1]
    ]


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal to a process group")
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_leaves_no_process_and_no_half_written_file(tmp_path, jobs):
    process = subprocess.Popen(
        [command("hyper-socs"), "--jobs", jobs, *[INPUTS / "hyper_socs/hyper3.in"] * 500],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    process.stdout.readline()
    os.killpg(process.pid, signal.SIGINT)
    errors = process.communicate(timeout=60)[1]
    assert (process.returncode, errors.splitlines()[-1]) == (1, "Aborted!")
    assert "Traceback" not in errors
    deadline = time.monotonic() + 20
    while live_members(process.pid):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    for name in ("hyper3.csv", "hyper_socs.dat"):
        assert len({path.read_bytes() for path in tmp_path.glob(f"*/{name}")}) == 1
    assert not list(tmp_path.glob("*/.*"))


def test_windows_is_given_no_more_workers_than_it_can_wait_on(monkeypatch):
    monkeypatch.setattr("sys.platform", "win32")
    assert Workers(abs, range(500), jobs=128)._jobs <= 63
