"""The tutorial and the README's first command print what they show, and draw their pictures."""

import re
import shutil

import pytest
from pytest import approx
from support import INPUTS, ROOT
from test_docs import NUMBER, output_of

STEPS = (ROOT / "docs/tutorial.md").read_text("utf-8").split("\n## ")[1:-1]
FIRST_SCREEN = (ROOT / "README.md").read_text("utf-8").partition("![")[0]


def words_and_numbers(line):
    return re.sub(NUMBER, "#", line), [*map(float, re.findall(NUMBER, line))]


@pytest.mark.parametrize("step", [*STEPS, FIRST_SCREEN], ids=lambda step: step.split()[0])
def test_a_step(step, tmp_path, monkeypatch):
    shutil.copytree(INPUTS, tmp_path / "inputs")
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: None)  # it is slow
    output = output_of(re.search(r"(?m)^\$ (.*)", step)[1], tmp_path)
    printed = [*map(words_and_numbers, output.splitlines())]
    shown = "".join(re.findall(r"```text\n(.*?)```", step, re.DOTALL)).splitlines()
    pictures = re.findall(r"images/(\w+\.png)", step)
    assert shown or pictures
    for words, numbers in map(words_and_numbers, shown):
        assert (words, approx(numbers, rel=1e-4, abs=0.01)) in printed
    for name in pictures:
        assert (tmp_path / name).exists()
