"""The tutorial, step by step: it prints what the page shows, and draws the page's pictures."""

import re
import shutil

import pytest
from matplotlib.figure import Figure
from pytest import approx
from support import INPUTS, ROOT

from legacy_tools.programs.hyper_socs.command import main

STEPS = (ROOT / "docs/tutorial.md").read_text("utf-8").split("\n## ")[1:]
NUMBER = r"\d*\.\d+"


def words_and_numbers(line):
    return re.sub(NUMBER, "#", line), [*map(float, re.findall(NUMBER, line))]


@pytest.mark.parametrize("step", STEPS, ids=lambda step: step[0])
def test_a_step(step, tmp_path, monkeypatch, capsys):
    shutil.copytree(INPUTS, tmp_path / "inputs")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Figure, "savefig", lambda *_, **__: None)  # rendering is slow
    main(re.search(r"\$ hyper-socs ([^>\n]*)", step)[1].split(), standalone_mode=False)
    printed = [*map(words_and_numbers, capsys.readouterr().out.splitlines())]
    shown = "".join(re.findall(r"```text\n(.*?)```", step, re.DOTALL)).splitlines()
    pictures = re.findall(r"images/(\w+\.png)", step)
    assert shown or pictures
    for words, numbers in map(words_and_numbers, shown):
        assert (words, approx(numbers, rel=1e-4, abs=0.01)) in printed
    for name in pictures:
        assert (tmp_path / name).exists()
