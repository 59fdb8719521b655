"""The options that all three programs share, and the types of options' values."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING

import click

from legacy_tools import __version__
from legacy_tools.core.errors import InputError
from legacy_tools.formats.text import plain

from .file_names import ask_for_file as ask_for_file
from .file_names import expand as expand
from .file_names import files_or_prompt as files_or_prompt
from .file_names import read_answer as read_answer
from .file_names import unquoted as unquoted
from .messages import Messages, messages_to

if TYPE_CHECKING:
    from legacy_tools.core.constants import Constants

Decorator = Callable[[Callable[..., None]], Callable[..., None]]


class _Program(click.Command):
    """A command that listens for warnings and notes from the moment it reads its options."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with messages_to(ctx.ensure_object(Messages).receive):
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        with messages_to(ctx.ensure_object(Messages).receive):
            super().invoke(ctx)


def _set_strict(context: click.Context, _option: click.Parameter, strict: bool) -> None:
    context.ensure_object(Messages).strict = strict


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
        click.option(
            "--strict",
            is_flag=True,
            expose_value=False,
            callback=_set_strict,
            help="Fail every case that gets a warning.",
        ),
        *own_options,
        click.option("--example", is_flag=True, help="Print an input file to edit."),
        click.version_option(__version__, message="%(prog)s (legacy_tools) %(version)s"),
    ]

    def decorate(function: Callable[..., None]) -> click.Command:
        for decorator in reversed(decorators):
            function = decorator(function)
        settings = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
        return click.command(cls=_Program, epilog=epilog, context_settings=settings)(function)

    return decorate


class Parsed(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    """An option's value, by one of the file readers' parsers."""

    name = "value"

    def __init__(self, parse: Callable[[str], object]) -> None:
        self._parse = parse

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> object:
        try:
            return self._parse(plain(value)) if isinstance(value, str) else value
        except InputError as error:
            self.fail(str(error), param, ctx)


def constants_from(
    name: str | None, defaults: Constants, unused: Collection[str] = ()
) -> Constants:
    """What `--constants` asks for. `unused` has the file's names for those that the run ignores."""
    if name is None:
        return defaults
    from legacy_tools.formats.constants_file import read_constants

    try:
        return read_constants(name, defaults, unused)
    except InputError as error:
        raise click.UsageError(str(error)) from None
