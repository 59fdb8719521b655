"""What all three programs promise: files, the prompt, formats, errors and exit status."""

import os
import shutil
import subprocess

import pytest
from support import INPUTS, command, csv_rows, invoke, json_lines, run

# Each program with quick options, a file of its own, and a number from that file's report
PROGRAMS = {
    "hyperbola": ((), "hyperbola/hyper2.in", "29.650167112339"),
    "csystems-batch": (("--model", "legacy"), "csystems/ecidata1.dat", "8.72340317"),
    "hyper-socs": (("--impulsive", "--opportunity", "1"), "hyper_socs/hyper3.in", "3619.7354476"),
}


class Program:
    def __init__(self, name, folder):
        self.name, self.folder = name, folder
        self.options, source, self.number = PROGRAMS[name]
        self.source = INPUTS / source

    def copy(self, *names):
        for name in names:
            shutil.copy(self.source, self.folder / name)

    def __call__(self, *args, **options):
        return invoke(self.name, *self.options, *args, cwd=self.folder, **options)


@pytest.fixture(params=PROGRAMS)
def program(request, tmp_path):
    return Program(request.param, tmp_path)


def test_the_example_runs_from_standard_input(program):
    example = program("--example").stdout
    done = run(program.name, *program.options, "-", stdin=example, cwd=program.folder)
    assert program.number in done.stdout


def test_help_and_version(program):
    assert f"{program.name} --example >" in program("--help").stdout
    assert program("--version").stdout.startswith(f"{program.name} (legacy_tools) 1.")


def test_the_prompt_takes_a_quoted_name_and_stays_off_stdout(program):
    program.copy("my case.in")
    asked = program(stdin='"my case.in"\r\n')
    assert "please input the name of" in asked.stderr
    assert asked.stdout == program("my case.in").stdout
    assert "no input file" in program(status=2).stderr


@pytest.mark.parametrize("answers", ["é.in\r\n".encode("utf-16"), "é.in\rmore\r".encode()])
def test_piped_answers_may_be_utf_16_or_end_in_a_bare_carriage_return(tmp_path, answers):
    _, source, number = PROGRAMS["hyperbola"]
    shutil.copy(INPUTS / source, tmp_path / "é.in")
    done = subprocess.run([command("hyperbola")], input=answers, cwd=tmp_path, capture_output=True)
    assert number.encode() in done.stdout


def test_a_bad_file_is_reported_and_the_rest_still_run(program):
    program.copy("b.in", "a.in")
    (program.folder / "folder").mkdir()
    done = program("b.in", "missing.in", "folder", "a.in", status=1)
    assert [line for line in done.stdout.splitlines() if "==>" in line] == [
        "==> b.in <==",
        "==> a.in <==",
    ]
    assert [line.split(": ")[:2] for line in done.stderr.splitlines()] == [
        ["missing.in", "cannot read the file"],
        ["folder", "cannot read the file"],
    ]


def test_json_and_csv_agree_and_patterns_are_expanded(program):
    program.copy("=1+1.in", "b, c.in")
    objects = json_lines(program("--format", "json", "*.in").stdout)
    rows = csv_rows(program("--format", "csv", "*.in").stdout)
    assert [each["file"] for each in objects] == ["=1+1.in", "b, c.in"]
    assert [each["file"] for each in rows] == ["'=1+1.in", "b, c.in"]
    for key, value in objects[1].items():
        assert rows[1][key] == ("" if value is None else str(value))
    assert not {"nan", "inf"} & set(rows[1].values())


def test_extended_follows_the_legacy_report(program):
    plain, extended = program(program.source).stdout, program("--extended", program.source).stdout
    assert extended.startswith(plain)
    assert len(extended) > len(plain)


def test_wrong_usage(program):
    assert "--format" in program("--format", "xml", program.source, status=2).stderr


def test_a_closed_pipe_is_quiet(program):
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [command(program.name), *program.options, program.source]
    done = subprocess.run(arguments, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert done.stderr == ""


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_progress_bar_shows_on_a_terminal_only(tmp_path):
    shutil.copy(INPUTS / "hyperbola/hyper2.in", tmp_path / "a")
    os.mkfifo(tmp_path / "slow")  # holds the run up until it counts as long

    def start(stderr):
        arguments = [command("hyperbola"), "slow", "a", "a"]
        process = subprocess.Popen(arguments, cwd=tmp_path, stdout=subprocess.PIPE, stderr=stderr)
        with open(tmp_path / "slow", "w") as slow:
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.6)
            slow.write((tmp_path / "a").read_text())
        return process.communicate()[1]

    assert start(subprocess.PIPE) == b""
    screen, terminal = os.openpty()
    start(terminal)
    assert b"1/3" in os.read(screen, 10000)
