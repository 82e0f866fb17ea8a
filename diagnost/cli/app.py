"""The command tree, and the options that commands share."""

import inspect
from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from diagnost.cli.inputs import Input, named_values

app = typer.Typer(
    name="diagnost",
    help="Find out how machines fail, and why this one did.\n\n"
    "diagnost alone opens the home screen, and diagnost FILE opens that file. "
    "FILE is a knowledge base or a spreadsheet.",
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

FILES = "Files"
METHODS = "Methods"
AUDIT = "Audit and teamwork"
_READING = "Reading a sheet"

Json = Annotated[bool, typer.Option("--json", help="Print one JSON object, unrounded.")]
Full = Annotated[bool, typer.Option("--full", help="Also print the inputs and the formulas.")]
Output = Annotated[Path, typer.Option("--output", "-o", help="The file to write.")]
Force = Annotated[bool, typer.Option("--force", help="Replace what is there already.")]
KindName = Annotated[
    str | None, typer.Option("--kind", metavar="KIND", help="The kind of study: fmea, life ...")
]
Day = Annotated[
    str | None, typer.Option("--date", metavar="YYYY-MM-DD", help="Take this day as today.")
]


def option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def _reading(flag: str, metavar: str, text: str, kind: Any = str) -> Any:
    declared = typer.Option(flag, metavar=metavar, help=text, rich_help_panel=_READING)
    return Annotated[kind | None, declared]


_INPUT_OPTIONS = {
    "study": Annotated[str | None, typer.Option(metavar="ID", help="Which study, of several.")],
    "sheet": _reading("--sheet", "NAME", "Which worksheet, of several."),
    "columns": _reading("--map", "ROLE=COLUMN", "Say what a column holds.", list[str]),
    "settings": _reading("--set", "NAME=VALUE", "Any other setting of the reader.", list[str]),
}
# Each of these is short for `--set NAME=VALUE`.
_SETTINGS = {
    "encoding": _reading("--encoding", "NAME", "The encoding of a text file: cp1251, gbk ..."),
    "decimal": _reading("--decimal", "point|comma", "What 1.234 and 1,234 mean."),
    "dates": _reading("--dates", "dmy|mdy", "What 01/02/2026 means."),
    "scale": _reading("--scale", "TOP", "FMEA: the highest rating, such as 5 or 10."),
    "response": _reading("--response", "COLUMN", "Experiments: the column of results."),
    "limit": _reading("--limit", "X", "Wear: the limit of the parameter."),
    "scores": Annotated[
        bool, typer.Option("--scores", help="Ranking: high is important.", rich_help_panel=_READING)
    ],
}
KIND_FLAGS = ("scale", "response", "limit", "scores")

Run = Callable[..., None]


def file_command(
    name: str,
    panel: str = METHODS,
    *,
    flags: Sequence[str] = (),
    metavar: str = "FILE",
    optional: bool = False,
) -> Callable[[Run], Run]:
    """Register a command whose `source: Input` stands for FILE and the options for reading it.

    `flags` are those of KIND_FLAGS that it takes; their values arrive in `source.settings`.
    """
    settings = {key: _SETTINGS[key] for key in (*flags, "encoding", "decimal", "dates")}
    argument = typer.Argument(metavar=metavar, help="A knowledge base or a spreadsheet.")
    parameter = inspect.Parameter

    def register(command: Run) -> Run:
        @wraps(command)
        def run(**given: Any) -> None:
            short = {key: given.pop(key) for key in settings}
            source = Input(
                given.pop("source"),
                given.pop("study"),
                given.pop("sheet"),
                named_values(given.pop("columns"), "--map", commas=True),
                named_values(given.pop("settings"), "--set")
                | {key: "yes" if value is True else value for key, value in short.items() if value},
            )
            command(source=source, **given)

        file = parameter(
            "source",
            parameter.KEYWORD_ONLY,
            annotation=Annotated[Path | None, argument],
            default=None if optional else parameter.empty,
        )
        own = [
            file if own.name == "source" else own.replace(kind=parameter.KEYWORD_ONLY)
            for own in inspect.signature(command).parameters.values()
        ]
        shared = [
            parameter(
                key,
                parameter.KEYWORD_ONLY,
                annotation=annotation,
                default=False if key == "scores" else None,
            )
            for key, annotation in (_INPUT_OPTIONS | settings).items()
        ]
        run.__signature__ = inspect.Signature([*own, *shared])  # type: ignore[attr-defined]
        run.__annotations__ = {each.name: each.annotation for each in (*own, *shared)}
        app.command(name, rich_help_panel=panel)(run)
        return command

    return register
