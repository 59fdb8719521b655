"""Runs `hyper-socs` within the tests' own process, which spares each call the start-up."""

from subprocess import CompletedProcess

import pytest
from matplotlib.figure import Figure
from support import edited

from legacy_tools.programs.hyper_socs.command import main


@pytest.fixture
def socs(tmp_path, monkeypatch, capsys):
    """Runs the manual's example in an empty folder, with some of its items changed."""
    monkeypatch.chdir(tmp_path)

    def solve(*options, name="case.in", status=0, **items):
        (tmp_path / name).write_text(edited("hyper_socs/hyper3.in", **items))
        with pytest.raises(SystemExit) as ending:
            main([name, *map(str, options)])
        code, (stdout, stderr) = ending.value.code, capsys.readouterr()
        if isinstance(code, str):  # which the interpreter would print
            code, stderr = 1, stderr + code
        assert "internal error" not in stderr
        assert code == status, stderr
        return CompletedProcess(options, code, stdout, stderr)

    return solve


@pytest.fixture
def figures(monkeypatch):
    """The figures that the command saves, which are kept in place of being rendered."""
    kept = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: kept.append(figure))
    return kept
