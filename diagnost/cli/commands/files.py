from pathlib import Path
from typing import Annotated

import typer

from diagnost.cli.app import FILES, KIND_FLAGS, Force, Json, KindName, Output, app, file_command
from diagnost.cli.inputs import Input
from diagnost.cli.output import notice, print_json
from diagnost.errors import InputError
from diagnost.resources import examples
from diagnost.text import choose
from diagnost.version import __version__


def _print_version(asked: bool) -> None:
    if asked:
        print(f"diagnost {__version__}")
        raise typer.Exit


@app.callback()
def root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass


@file_command("open", FILES, flags=KIND_FLAGS, optional=True)
def open_(source: Input) -> None:
    """Open a file in the UI. The word "open" may be left out."""
    from diagnost.cli.launch import launch

    launch(source)


@app.command("new", rich_help_panel=FILES)
def new(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The knowledge base to make.")],
    example: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help=f"Start from an example: {', '.join(examples())}.",
            autocompletion=lambda: list(examples()),
        ),
    ] = None,
    kind: KindName = None,
    product: Annotated[str | None, typer.Option(metavar="NAME", help="What it is about.")] = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Make a knowledge base: empty, or a copy of an example."""
    from diagnost.methods.registry import kind_named
    from diagnost.store.disk import write_file
    from diagnost.store.layout import dump_base
    from diagnost.store.model import KnowledgeBase
    from diagnost.store.sources import load_source, require_base_name

    require_base_name(file)
    if file.exists() and not force:
        raise InputError(
            "it exists already.", where=str(file), advice="Choose another name, or add --force."
        )
    base = KnowledgeBase(product=file.stem)
    if example is not None:
        names = list(examples())
        base = load_source(examples()[names[choose(example, names, "example")]]).base
    if kind is not None:
        chosen = kind_named(kind)
        base = base.with_added([chosen.model.checked(id=chosen.name, title=chosen.title)])
    write_file(file, dump_base(base.edited(product=product or base.product)))
    notice(f"Made {file}. Open it with: diagnost {file}")
    if as_json:
        print_json({"file": str(file), "studies": [study.id for study in base.studies]})


@app.command("schema", rich_help_panel=FILES)
def schema(
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write it here.")] = None,
    as_json: Annotated[bool, typer.Option("--json", hidden=True)] = False,
) -> None:
    """Print the JSON Schema of a knowledge base."""
    from diagnost.store.disk import write_file
    from diagnost.store.schema import schema_text

    if output:
        write_file(output, schema_text().encode())
    else:
        print(schema_text(), end="")


@file_command("import", FILES, flags=KIND_FLAGS, metavar="SHEET")
def import_(
    source: Input,
    output: Annotated[
        Path, typer.Option("--output", "-o", help="The knowledge base to make, or to add to.")
    ],
    kind: KindName = None,
    as_json: Json = False,
) -> None:
    """Read a spreadsheet into a knowledge base, beside the studies that it has."""
    from diagnost.methods.registry import kinds_asked
    from diagnost.store.session import Session
    from diagnost.store.sources import require_base_name

    require_base_name(output)
    read = source.load(*kinds_asked(kind)).base
    studies = [source.pick(read)] if source.study_id else read.studies
    session = Session.open(output) if output.exists() else Session(read.edited(studies=()), output)
    session.apply(session.base.with_added(studies), f"Imported from {source.file.name}")
    session.save()
    ids = [study.id for study in session.base.studies][len(session.base.studies) - len(studies) :]
    notice(f"Added to {output}: {', '.join(ids) or 'no study'}.")
    if as_json:
        print_json({"file": str(output), "studies": ids})


@file_command("export", FILES, flags=KIND_FLAGS, metavar="KB")
def export(source: Input, output: Output, kind: KindName = None, as_json: Json = False) -> None:
    """Write a study as xlsx, csv, tsv or md; a diagnosis as BIF; a fault tree as Open-PSA."""
    from diagnost.links.linked import followed
    from diagnost.methods.registry import KINDS, kinds_asked
    from diagnost.store.disk import write_file
    from diagnost.store.exports import TABLE_ENDINGS, export_study

    kinds = kinds_asked(kind)
    base = source.load(*kinds).base
    if output.exists() and output.samefile(source.file):
        raise InputError("that is the input.", where=str(output), advice="Choose another name.")
    # Only some of the studies can be written as BIF or XML.
    able = [s.kind for s in base.studies if output.suffix.lower() in KINDS[s.kind].method.formats]
    own_format = output.suffix.lower() not in TABLE_ENDINGS
    study = source.pick(base, *(kinds or (able if own_format and not source.study_id else [])))
    verb = "Replaced" if output.exists() else "Wrote"
    write_file(output, export_study(followed(base, study), output.suffix))
    notice(f"{verb} {output}.")
    if as_json:
        print_json({"file": str(output), "study": study.id})
