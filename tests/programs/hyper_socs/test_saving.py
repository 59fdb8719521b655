"""That `hyper-socs` loses no file: backups, and all or nothing."""

import os
import signal
import subprocess
import time

import numpy as np
import pytest
from support import INPUTS, command, edited

EPOCH = ("--epoch", "2026-01-01")


def names_in(folder):
    return {path.name for path in folder.iterdir()}


def test_files_of_another_kind_are_kept_under_free_names(socs, tmp_path):
    earlier = {
        "hyper3.csv": "c3,rla,dla\n9,10,5\n",
        "hyper3.csv.bak": "an older backup",
        "hyper_socs.dat": "1.0 2.0\n",
        "a.oem": "CCSDS_OEM_VERS = 2.0\nCREATION_DATE = 2020-01-01T00:00:00\nORIGINATOR = JPL\n",
    }
    for name, text in earlier.items():
        (tmp_path / name).write_text(text)
    said = socs("--oem", "a.oem", *EPOCH).stderr
    backups = ["hyper3.csv.2.bak", "hyper3.csv.bak", "hyper_socs.dat.bak", "a.oem.bak"]
    assert [(tmp_path / name).read_text() for name in backups] == list(earlier.values())
    assert (
        "note: hyper3.csv was not an earlier output of this kind, and is kept as hyper3.csv.2"
        in said
    )
    assert "note: wrote hyper3.csv, hyper_socs.dat and a.oem\n" in said
    assert (tmp_path / "hyper3.csv").read_text().startswith("time (sec)")


def test_a_solution_that_the_user_has_added_a_column_to_is_kept(socs, tmp_path):
    socs()
    extended = (tmp_path / "hyper3.csv").read_text().replace("\n", ",mine\n")
    (tmp_path / "hyper3.csv").write_text(extended)
    socs()
    assert (tmp_path / "hyper3.csv.bak").read_text() == extended


def test_a_rerun_makes_no_backup(socs, tmp_path):
    socs("--oem", "a.oem", *EPOCH, "--burns", "2", name="día 1.in")
    socs("--oem", "a.oem", *EPOCH, "--oem-version", "1.0", name="./día 1.in")
    assert names_in(tmp_path) == {"día 1.in", "hyper3.csv", "hyper_socs.dat", "a.oem"}


def test_a_dat_file_that_lists_its_inputs_is_one_of_ours(socs, tmp_path):
    socs()
    with open(tmp_path / "hyper_socs.dat", "a") as file:
        file.write("% hyper3.csv was written for other.in\n")
    socs(name="second.in")
    assert not list(tmp_path.glob("*.bak"))
    assert "other.in" not in (tmp_path / "hyper_socs.dat").read_text()
    assert np.loadtxt(tmp_path / "hyper_socs.dat", comments="%").shape == (14,)


@pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_request_to_end_leaves_no_part_of_a_file(tmp_path, name):
    rows = {"rows_of_the_solution_file": 2, "points_or_time_step": 1_000_000}
    (tmp_path / "case.in").write_text(edited("hyper_socs/hyper3.in", **rows))
    number = getattr(signal, name)
    process = subprocess.Popen(
        [command("hyper-socs"), "--opportunity", "1", "case.in"],
        cwd=tmp_path,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    )
    while not list(tmp_path.glob(".*.part")):
        assert process.poll() is None
        time.sleep(0.01)
    process.send_signal(number)
    assert process.wait(60) == -number
    assert names_in(tmp_path) == {"case.in"}


@pytest.mark.parametrize("file_format", ["png", "svg", "pdf"])
def test_only_our_own_figure_is_replaced(socs, tmp_path, file_format):
    (tmp_path / "t.csv").write_text("c3,rla,dla\n9,10,5\n")
    figure = tmp_path / f"hyper3_launch_period.{file_format}"
    figure.write_text("a drawing")
    for _ in range(2):
        socs("--targets", "t.csv", "--plot-format", file_format)
    assert [path.read_text() for path in tmp_path.glob("*.bak")] == ["a drawing"]


def test_a_case_that_fails_under_strict_writes_nothing(socs, tmp_path):
    assert socs("--strict", status=1).stdout == ""
    assert names_in(tmp_path) == {"case.in"}


def test_no_file_is_replaced_unless_all_can_be(socs, tmp_path):
    (tmp_path / "hyper3.csv").write_text("earlier")
    (tmp_path / "hyper_socs.dat").mkdir()
    assert "cannot write the file" in socs(status=1).stderr
    assert (tmp_path / "hyper3.csv").read_text() == "earlier"
    assert len(list(tmp_path.iterdir())) == 3


@pytest.mark.skipif(os.name == "nt", reason="needs links, modes and a named pipe")
def test_a_link_is_followed_a_mode_is_kept_and_a_pipe_is_left_alone(socs, tmp_path):
    (tmp_path / "real.csv").touch(0o600)
    (tmp_path / "hyper3.csv").symlink_to("real.csv")
    socs()
    assert (tmp_path / "real.csv").read_text().startswith("time (sec)")
    assert (tmp_path / "real.csv").stat().st_mode & 0o777 == 0o600
    os.mkfifo(tmp_path / "pipe")
    assert "a device" in socs("--oem", "pipe", "--epoch", "2026-01-01", status=1).stderr


def test_the_solution_file_never_replaces_the_runs_own_output(tmp_path):
    with open(tmp_path / "hyper3.csv", "w") as output:
        arguments = [command("hyper-socs"), "--format", "csv", INPUTS / "hyper_socs/hyper3.in"]
        done = subprocess.run(arguments, cwd=tmp_path, stdout=output, stderr=subprocess.PIPE)
    assert (done.returncode, b"where this run prints" in done.stderr) == (1, True)


def test_an_output_never_replaces_the_constants_file(socs, tmp_path):
    (tmp_path / "c.m").write_text("mu = 4e5;")
    assert "replace" in socs("--constants", "c.m", solution_file_name="c.m", status=1).stderr


def test_a_backup_never_takes_the_name_of_another_output(socs, tmp_path):
    (tmp_path / "hyper3.csv").write_text("mine")
    socs("--oem", "hyper3.csv.bak", *EPOCH)
    assert (tmp_path / "hyper3.csv.2.bak").read_text() == "mine"


def test_each_of_several_inputs_gets_its_own_ephemeris(socs, tmp_path):
    socs(INPUTS / "hyper_socs/hyper4.in", "--oem", "a.oem", *EPOCH)
    for name in ("case", "hyper4"):
        assert f"OBJECT_NAME = {name}\n" in (tmp_path / name / "a.oem").read_text()
