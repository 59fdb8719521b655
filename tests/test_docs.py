"""The commands and the code that the README and the manual show, run as shown."""

import doctest
import re
import shlex
import shutil

import pytest
from support import INPUTS, ROOT, invoke

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NUMBER = r"\d*\.\d+"


def sessions(page):
    return "".join(re.findall(r"```console\n(.*?)```", page.read_text("utf-8"), re.DOTALL))


def output_of(line, folder):
    """What a shell line prints. It may have quotes, pipes and a last `> FILE`."""
    pipeline, _, redirected = line.partition(" > ")
    output = ""
    for command in pipeline.split(" | "):
        output = invoke(*shlex.split(command), stdin=output, cwd=folder).stdout
    if redirected:
        (folder / redirected).write_text(output, "utf-8")
    return output


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if sessions(page) and page.name != "tutorial.md"],  # it has its own
    ids=lambda page: page.name,
)
def test_commands(page, tmp_path, monkeypatch):
    # Rendering is slow, and the plots have tests of their own.
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: None)
    shutil.copytree(INPUTS, tmp_path / "inputs")
    for session in re.split(r"(?m)^\$ ", sessions(page).replace("\\\n", " "))[1:]:
        line, *shown = session.splitlines()
        output = output_of(line, tmp_path)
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
            assert anchor in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]
