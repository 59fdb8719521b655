"""Warnings, notes and `--strict`, and runs whose output goes to one of their inputs."""

import shutil
import subprocess

import pytest
from support import INPUTS, command, csv_rows, edited, invoke, json_lines, run

from legacy_tools.cli.messages import Message, Messages

STATES = "rx,ry,rz,vx,vy,vz\n7000,0,0,0,12,0\n"


@pytest.fixture
def impulses(tmp_path):
    """Runs a case with a warning and one with only a note."""
    (tmp_path / "doubt.in").write_text(
        edited("hyper_socs/hyper3.in", semimajor_axis=9000, eccentricity=0.2)
    )
    (tmp_path / "noted.in").write_text(edited("hyper_socs/hyper3.in", initial_mass="8818.5 lbm"))

    def call(*options, status=0):
        arguments = ["--impulsive", "--opportunity", "1", *options, "doubt.in", "noted.in"]
        start = run if "--jobs" in options else invoke
        return start("hyper-socs", *arguments, cwd=tmp_path, status=status)

    return call


def test_a_warning_stays_with_its_own_case_and_a_note_is_none(impulses):
    done = impulses("--format", "json")
    doubt, noted = json_lines(done.stdout)
    assert list(doubt)[-1] == "warnings"
    assert f"doubt.in: warning: {doubt['warnings']}\n" in done.stderr
    assert noted["warnings"] is None
    assert "noted.in: note: " in done.stderr


@pytest.mark.parametrize("options", [(), ("--format", "csv"), ("--jobs", "2")])
def test_strict_fails_only_the_case_with_a_warning(impulses, options):
    done = impulses("--strict", *options, status=1)
    assert "doubt.in: failed, because --strict allows no warning" in done.stderr
    assert ("doubt.in" in done.stdout, "noted.in" in done.stdout) == (False, True)


def test_a_warning_about_an_option_counts_for_every_case(impulses):
    done = impulses("--format", "csv", "--site", "20,0", "--liftoff", "1950-01-01")
    assert ["before 1960" in row["warnings"] for row in csv_rows(done.stdout)] == [True, True]


def redirected(folder, mode, program, *arguments, stdin=subprocess.DEVNULL):
    with open(folder / "t.csv", mode) as output:
        streams = {"stdin": stdin, "stdout": output, "stderr": subprocess.PIPE}
        call = [command(program), *arguments]
        return subprocess.run(call, cwd=folder, text=True, timeout=60, **streams)


@pytest.mark.parametrize(
    "call",
    [
        ("hyperbola", "t.csv"),
        ("hyperbola", "-"),
        ("csystems-batch", "--calc", "eci-elements", "./t.csv"),
        ("hyper-socs", INPUTS / "hyper_socs/hyper3.in", "--targets", "t.csv"),
    ],
)
def test_appending_to_an_input_is_refused_and_leaves_it_whole(tmp_path, call):
    (tmp_path / "t.csv").write_text(STATES)
    with open(tmp_path / "t.csv") as table:
        done = redirected(tmp_path, "a", *call, stdin=table)
    assert done.returncode == 1
    assert "is an input, and this run's output goes to the same file" in done.stderr
    assert (tmp_path / "t.csv").read_text() == STATES


def test_a_pattern_that_takes_in_the_new_output_still_runs_the_other_inputs(tmp_path):
    shutil.copy(INPUTS / "hyperbola/hyper2.in", tmp_path / "a.csv")
    done = redirected(tmp_path, "w", "hyperbola", "--format", "csv", "*.csv")
    assert "t.csv: this run's output goes to this file" in done.stderr
    assert [row["file"] for row in csv_rows((tmp_path / "t.csv").read_text())] == ["a.csv"]


def test_a_message_of_several_rows_is_printed_once_and_bears_on_each(capsys):
    messages, borne = Messages(), []
    with messages.about("a.in"), messages.each_once(3):
        for row, texts in enumerate(["all two", "all", "all two one"]):
            with messages.about(f"row {row}"):
                for text in texts.split():
                    messages.receive(Message("warning", text))
                borne.append(messages.warnings_text())
    assert borne == ["all; two", "all", "all; two; one"]
    assert capsys.readouterr().err.splitlines() == [
        "a.in, every row: warning: all",
        "row 0 and 1 more of the 3 rows: warning: two",
        "row 2: warning: one",
    ]


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_planned_date_past_the_leap_seconds_passes_strict(jobs):
    options = ["--strict", "--impulsive", "--site", "20,0", "--liftoff", "2090-01-01"]
    files = [INPUTS / "hyper_socs" / name for name in ("hyper3.in", "hyper4.in")]
    done = (invoke if jobs == "1" else run)("hyper-socs", *options, "--jobs", jobs, *files)
    assert "note: the date is past the reach of the leap-second table" in done.stderr
