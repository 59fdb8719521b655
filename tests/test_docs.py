"""The commands and the code that the README and the manual show, run as shown."""

import doctest
import re
import shutil

import pytest
from support import INPUTS, ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NUMBER = r"\d*\.\d+"


def sessions(page):
    return "".join(re.findall(r"```console\n(.*?)```", page.read_text("utf-8"), re.DOTALL))


@pytest.mark.parametrize("page", [*filter(sessions, PAGES)], ids=lambda page: page.name)
def test_commands(page, tmp_path):
    shutil.copytree(INPUTS, tmp_path / "inputs")
    for session in sessions(page).split("$ ")[1:]:
        line, *shown = session.splitlines()
        words, _, redirected = line.partition(" > ")
        output = run(*words.split(), cwd=tmp_path).stdout
        if redirected:
            (tmp_path / redirected).write_text(output, "utf-8")
        printed = [
            (re.sub(NUMBER, "#", each), [*map(float, re.findall(NUMBER, each))])
            for each in output.splitlines()
        ]
        for each in set(shown) - {"..."}:
            numbers = pytest.approx([*map(float, re.findall(NUMBER, each))], rel=1e-9)
            assert (re.sub(NUMBER, "#", each), numbers) in printed


def test_the_library_page(monkeypatch):
    monkeypatch.chdir(ROOT)
    results = doctest.testfile(str(ROOT / "docs/library.md"), False, encoding="utf-8")
    assert results.attempted > 20
    assert not results.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        assert (page.parent / path).exists()
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", (page.parent / path).read_text("utf-8").lower())
            assert anchor in [title.replace(" ", "-") for title in titles]
