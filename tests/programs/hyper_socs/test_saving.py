"""That `hyper-socs` loses no file: backups, notes of what was replaced, and all or nothing."""

import os
import subprocess

import numpy as np
import pytest
from support import INPUTS, command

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


def test_a_rerun_makes_no_backup_and_names_no_other_input(socs, tmp_path):
    socs("--oem", "a.oem", *EPOCH, "--burns", "2", name="día 1.in")
    said = socs("--oem", "a.oem", *EPOCH, "--oem-version", "1.0", name="./día 1.in").stderr
    assert names_in(tmp_path) == {"día 1.in", "hyper3.csv", "hyper_socs.dat", "a.oem"}
    assert "replaced" not in said


def test_a_loop_over_inputs_says_whose_solution_each_replaced(socs, tmp_path):
    socs("--oem", "a.oem", *EPOCH, name="first one.in")
    said = socs(name="second.in", solution_file_name="other.csv").stderr
    assert "replaced the solution of first one.in in hyper_socs.dat; to keep both" in said
    said = socs("--oem", "a.oem", *EPOCH, name="third.in").stderr
    assert "replaced the solution of first one.in in hyper3.csv;" in said
    assert "replaced the solution of second.in in hyper_socs.dat;" in said
    assert 'replaced the solution of the input "first_one" in a.oem;' in said
    assert "--output-dir" in said
    assert not list(tmp_path.glob("*.bak"))
    assert np.loadtxt(tmp_path / "hyper_socs.dat", comments="%").shape == (14,)


def test_inputs_of_one_name_in_two_folders_are_told_apart(socs, tmp_path):
    (tmp_path / "old").mkdir()
    socs("--output-dir", "out", name="old/case.in")
    assert f"solution of old{os.sep}case.in in" in socs("--output-dir", "out").stderr


def test_files_that_name_no_input_are_replaced_without_a_backup(socs, tmp_path):
    socs()
    lines = (tmp_path / "hyper_socs.dat").read_text().splitlines(keepends=True)
    (tmp_path / "hyper_socs.dat").write_text("".join(x for x in lines if "written for" not in x))
    assert "replaced" not in socs().stderr
    assert not list(tmp_path.glob("*.bak"))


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


def test_a_solution_that_is_gone_leaves_the_register(socs, tmp_path):
    socs(solution_file_name="old.csv")
    (tmp_path / "old.csv").unlink()
    socs()
    assert "old.csv" not in (tmp_path / "hyper_socs.dat").read_text()


def test_a_backup_never_takes_the_name_of_another_output(socs, tmp_path):
    (tmp_path / "hyper3.csv").write_text("mine")
    socs("--oem", "hyper3.csv.bak", *EPOCH)
    assert (tmp_path / "hyper3.csv.2.bak").read_text() == "mine"


def test_each_of_several_inputs_gets_its_own_ephemeris(socs, tmp_path):
    socs(INPUTS / "hyper_socs/hyper4.in", "--oem", "a.oem", *EPOCH)
    for name in ("case", "hyper4"):
        assert f"OBJECT_NAME = {name}\n" in (tmp_path / name / "a.oem").read_text()
