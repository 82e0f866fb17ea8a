from pathlib import Path
from typing import Annotated

import typer

from diagnost.cli.app import METHODS, Json, app, file_command
from diagnost.cli.inputs import Input
from diagnost.cli.output import notice, print_blocks, print_json
from diagnost.errors import InputError


@file_command("draft", flags=["scale"])
def draft(
    source: Input,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="A new knowledge base, in place of FILE.")
    ] = None,
    new: Annotated[bool, typer.Option("--new", help="Add a study, even if there is one.")] = False,
    as_json: Json = False,
) -> None:
    """Draft a diagnosis study from an FMEA, or bring it up to date."""
    from typing import cast

    from diagnost.links.drafting import diagnoses_of, draft_from
    from diagnost.methods.fmea.model import Fmea
    from diagnost.store.session import Session
    from diagnost.store.sources import require_base_name

    read = source.load("fmea")
    fmea = cast(Fmea, source.pick(read.base, "fmea"))
    if output is None or (output.exists() and output.samefile(source.file)):
        if read.imported:
            raise InputError("a sheet cannot hold the draft.", advice="Add -o NAME.json.")
        session = Session(read.base, source.file, read.content)
    elif output.exists():
        raise InputError("it exists already.", where=str(output), advice="Choose another name.")
    else:
        require_base_name(output)
        session = Session(read.base, output)
    earlier = [] if new else diagnoses_of(read.base, fmea)
    with source.blamed():
        done = draft_from(read.base, fmea, earlier[0] if earlier else None)
    session.apply(done.changed, "Drafted from the FMEA")
    session.save()
    notice(f'{done.message} It is study "{done.show}" of {session.path}.')
    if as_json:
        print_json({"file": str(session.path), "study": done.show})


@app.command("proposals", rich_help_panel=METHODS)
def proposals(
    file: Annotated[Path, typer.Argument(metavar="KB", help="The knowledge base.")],
    accept: Annotated[str | None, typer.Option(metavar="KEY", help="Accept this one.")] = None,
    decline: Annotated[str | None, typer.Option(metavar="KEY", help="Decline this one.")] = None,
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why, for the history.")] = "",
    as_json: Json = False,
) -> None:
    """List what field cases and life data propose for the FMEA; accept or decline it."""
    from diagnost.document.blocks import Table, Verdict
    from diagnost.document.phrases import counted
    from diagnost.links import proposals as field
    from diagnost.links.life_backing import life_proposals
    from diagnost.methods.fmea.model import Fmea
    from diagnost.store.session import Session
    from diagnost.text import choose

    session = Session.open(file)

    def open_ones() -> list[field.Proposal]:
        base, finders = session.base, (field.proposals, life_proposals)
        return [p for fmea in base.all_of(Fmea) for find in finders for p in find(base, fmea)]

    for verb, key in (("Accepted", accept), ("Declined", decline)):
        if key is not None:
            found = open_ones()
            chosen = found[choose(key, [p.key for p in found], "proposal", where=str(file))]
            edited = chosen.accepted() if verb == "Accepted" else chosen.declined()
            session.apply(edited, reason or f"{verb}: {chosen.evidence}")
            notice(f"{verb}. {chosen.subject}: {chosen.change}.")
    session.save()
    fields = ("key", "subject", "evidence", "change")
    rows = [[getattr(proposal, name) for name in fields] for proposal in open_ones()]
    if as_json:
        print_json({"proposals": [dict(zip(fields, row, strict=True)) for row in rows]})
    elif rows:
        table = Table("", ("Key", "Cause", "Evidence", "Proposed"), rows)
        print_blocks([Verdict(f"{counted(len(rows), 'open proposal')}.", "warn"), table], full=True)
    else:
        print_blocks([Verdict("No change is proposed.", "good")])
