"""The options, the file names and the prompt that all three programs share."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import click

from legacy_tools import __version__
from legacy_tools.core.errors import InputError
from legacy_tools.formats.text import plain
from legacy_tools.formats.values import number

if TYPE_CHECKING:
    from legacy_tools.core.constants import Constants

Decorator = Callable[[Callable[..., Any]], Any]


def program(*own_options: Decorator, epilog: str) -> Callable[[Callable[..., None]], click.Command]:
    """Make a command with the common options around its own."""
    decorators: list[Decorator] = [
        click.argument("files", nargs=-1, metavar="[FILE]..."),
        click.option(
            "--format",
            "output_format",
            type=click.Choice(["report", "json", "csv"], case_sensitive=False),
            help="The legacy report, a JSON object per case, or a CSV row per case.",
        ),
        click.option("--extended", is_flag=True, help="Add what the original did not print."),
        *own_options,
        click.option("--example", is_flag=True, help="Print an input file to edit."),
        click.version_option(__version__, message="%(prog)s (legacy_tools) %(version)s"),
    ]

    def decorate(function: Callable[..., None]) -> click.Command:
        for decorator in reversed(decorators):
            function = decorator(function)
        settings = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
        return click.command(epilog=epilog, context_settings=settings)(function)

    return decorate


class Parsed(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    """An option's value, by one of the file readers' parsers."""

    name = "value"

    def __init__(self, parse: Callable[[str], Any] = number) -> None:
        self._parse = parse

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._parse(plain(value)) if isinstance(value, str) else value
        except InputError as error:
            self.fail(str(error), param, ctx)


def alone(parse: Callable[[str], float]) -> Parsed:
    """A number with nothing after it: on a command line, `5 min` must not mean 5 s."""

    def without_remark(text: str) -> float:
        if len(text.split()) > 1:
            raise InputError(f'expected a number alone, found "{text}"')
        return parse(text.strip())

    return Parsed(without_remark)


def constants_from(name: str | None, defaults: Constants) -> Constants:
    """What `--constants` asks for."""
    if name is None:
        return defaults
    from legacy_tools.formats.constants_file import read_constants

    try:
        return read_constants(name, defaults)
    except InputError as error:
        raise click.UsageError(str(error)) from None


def expand(names: Sequence[str]) -> list[str]:
    """File names, with the patterns expanded that a Windows shell leaves as they are."""
    expanded = []
    for name in names:
        if ("*" in name or "?" in name or "[" in name) and not os.path.lexists(name):
            import glob

            expanded += sorted(glob.glob(name)) or [name]
        else:
            expanded.append(name)
    return expanded


def read_answer() -> str | None:
    """A line from standard input, or None at its end."""
    line = sys.stdin.readline() if sys.stdin else ""
    return line.replace("\ufeff", "").strip() if line else None


def unquoted(name: str) -> str:
    quoted = len(name) > 1 and name[0] == name[-1] and name[0] in "\"'"
    return os.path.expanduser(name[1:-1] if quoted else name)


def ask_for_file(banner: str) -> str:
    """The manual's prompt. It goes to stderr, so that stdout can be redirected."""
    click.echo(banner, err=True)
    answer = read_answer()
    if answer is None:
        raise click.UsageError("no input file was named")
    return unquoted(answer)


def files_or_prompt(files: Sequence[str], banner: str) -> list[str]:
    names = expand(files or [ask_for_file(banner)])
    if not files and names == [""]:
        raise click.UsageError("no input file was named")
    return names
