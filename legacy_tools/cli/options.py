"""The options that all three programs share, and the types of options' values."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING

import click

from legacy_tools import __version__
from legacy_tools.core.errors import InputError, planning
from legacy_tools.formats.text import plain

from . import columns
from .file_names import files_or_prompt as files_or_prompt
from .messages import Messages, messages_to

if TYPE_CHECKING:
    from legacy_tools.core.constants import Constants

Decorator = Callable[[Callable[..., None]], Callable[..., None]]

OUTPUT = "Output"
"""The heading of the common options. A program's own group may have it too, and joins them."""

PLOT_FORMAT_OPTION = click.option(
    "--plot-format",
    type=click.Choice(["png", "svg", "pdf"], case_sensitive=False),
    help="Implies --plot.  [default: png]",
)


class OptionGroup:
    """The options that serve one task, which `--help` lists under `heading`."""

    def __init__(self, heading: str, *options: Decorator) -> None:
        self.heading = heading
        self.options = options


class _Program(click.Command):
    """A command with grouped help, which listens for messages from the moment it reads options."""

    headings: dict[click.Parameter, str]
    plans_ahead: bool

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with messages_to(ctx.ensure_object(Messages).receive), planning(self.plans_ahead):
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        if columns.chosen_keys():
            if ctx.params["output_format"] == "report" or ctx.params["example"]:
                rival = "--example" if ctx.params["example"] else "--format report"
                raise click.UsageError(f"--columns is for CSV and JSON, and not for {rival}", ctx)
            ctx.params["output_format"] = ctx.params["output_format"] or "csv"
        with messages_to(ctx.ensure_object(Messages).receive), planning(self.plans_ahead):
            super().invoke(ctx)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (entry := option.get_help_record(ctx)):
                sections.setdefault(self.headings.get(option, "Help"), []).append(entry)
        for heading, entries in sections.items():
            with formatter.section(heading):
                formatter.write_dl(entries)


def _set_strict(context: click.Context, _option: click.Parameter, strict: bool) -> None:
    context.ensure_object(Messages).strict = strict


def _common_groups() -> list[OptionGroup]:
    output = OptionGroup(
        OUTPUT,
        click.option(
            "--format",
            "output_format",
            type=click.Choice(["report", "json", "csv"], case_sensitive=False),
            help="The legacy report, a JSON object per case, or a CSV row per case.",
        ),
        click.option(
            "--columns",
            type=Parsed(columns.keys_in),
            multiple=True,
            expose_value=False,
            callback=columns.choose,
            metavar="KEY,KEY",
            help="Print only these keys, in this order (CSV by default).",
        ),
        click.option("--extended", is_flag=True, help="Add what the original did not print."),
        click.option(
            "--strict",
            is_flag=True,
            expose_value=False,
            callback=_set_strict,
            help="Fail every case that gets a warning.",
        ),
    )
    getting_help = OptionGroup(
        "Help",
        click.option("--example", is_flag=True, help="Print an input file to edit."),
        click.version_option(__version__, message="%(prog)s (legacy_tools) %(version)s"),
    )
    return [output, getting_help]


def program(
    *own: OptionGroup, epilog: str, plans_ahead: bool = True
) -> Callable[[Callable[..., None]], click.Command]:
    """Make a command that has its own options and then the common ones.

    A program that `plans_ahead` gives a note, and no warning, for leap seconds not yet announced.
    """

    def decorate(function: Callable[..., None]) -> click.Command:
        settings = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
        command = click.command(cls=_Program, epilog=epilog, context_settings=settings)(function)
        command.headings, command.plans_ahead = {}, plans_ahead
        click.argument("files", nargs=-1, metavar="[FILE]...")(command)
        for group in [*own, *_common_groups()]:
            for add_option in group.options:
                add_option(command)
                command.headings[command.params[-1]] = group.heading
        return command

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
    from .constants import read_constants

    try:
        return read_constants(name, defaults, unused)
    except InputError as error:
        raise click.UsageError(str(error)) from None
