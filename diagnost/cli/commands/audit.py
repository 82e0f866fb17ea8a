from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from diagnost.cli.app import (
    AUDIT,
    KIND_FLAGS,
    Day,
    Force,
    Json,
    KindName,
    Output,
    app,
    file_command,
)
from diagnost.cli.inputs import Input, day
from diagnost.cli.output import notice, print_blocks, print_json
from diagnost.errors import InputError

if TYPE_CHECKING:
    from diagnost.store.model import KnowledgeBase

FOUND_PROBLEMS = 1

Base = Annotated[Path, typer.Argument(metavar="KB", help="The knowledge base.")]


@file_command("check", AUDIT, flags=KIND_FLAGS)
def check(
    source: Input,
    kind: KindName = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on warnings too.")] = False,
    date: Day = None,
    as_json: Json = False,
) -> None:
    """Review every study and link. Exits with 1 if there is an error."""
    from dataclasses import replace

    from diagnost.document.blocks import Verdict
    from diagnost.document.phrases import counted, listed
    from diagnost.links.linked import study_findings
    from diagnost.methods.findings import LEVELS, findings_table, worst_first
    from diagnost.methods.registry import kinds_asked

    today = day(date)
    base = source.load(*kinds_asked(kind)).base
    studies = [source.pick(base)] if source.study_id else base.studies
    findings = worst_first(
        replace(finding, where=f"{study.caption()} › {finding.where}")
        if len(studies) > 1 and finding.where != study.caption()
        else finding
        for study in studies
        for finding in study_findings(base, study, today)
    )
    counts = {level: sum(finding.level == level for finding in findings) for level in LEVELS}
    if as_json:
        print_json({"findings": findings, "counts": counts})
    elif findings:
        found = listed(counted(count, level) for level, count in counts.items() if count)
        verdict = Verdict(f"The review finds {found}.", LEVELS[findings[0].level])
        print_blocks([verdict, findings_table(findings, "")], full=True)
    else:
        print_blocks([Verdict("The review finds nothing to mend.", "good")])
    if counts["error"] or (strict and counts["warning"]):
        raise typer.Exit(FOUND_PROBLEMS)


@app.command("diff", rich_help_panel=AUDIT)
def diff(
    old: Annotated[str, typer.Argument(metavar="OLD", help="A file, or FILE@REVISION.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="A file, or FILE@REVISION.")],
    as_json: Json = False,
) -> None:
    """Say what differs between two files or revisions."""
    from diagnost.store.audit import change_blocks, changes_between_files
    from diagnost.store.diff import in_words

    changes = changes_between_files(old, new)
    if as_json:
        print_json({"changes": [c.model_dump() | {"message": in_words(c)} for c in changes]})
    else:
        print_blocks(change_blocks(changes, old), full=True)


@app.command("merge", rich_help_panel=AUDIT)
def merge(
    base: Annotated[Path, typer.Argument(metavar="BASE", help="The copy that both began from.")],
    ours: Annotated[Path, typer.Argument(metavar="OURS", help="Our version.")],
    theirs: Annotated[Path, typer.Argument(metavar="THEIRS", help="Their version.")],
    output: Output,
    prefer: Annotated[
        Literal["ours", "theirs"] | None, typer.Option(help="Settle conflicts for this side.")
    ] = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Join two versions of a knowledge base. Exits with 1 if they conflict."""
    from diagnost.document.blocks import Bullets, Verdict
    from diagnost.document.phrases import counted
    from diagnost.store.diff import changes_between, in_words
    from diagnost.store.disk import read_file, write_file
    from diagnost.store.layout import dump_base
    from diagnost.store.merge import merge_bases
    from diagnost.store.model import KnowledgeBase
    from diagnost.store.parsing import parse_base
    from diagnost.store.sources import require_base_name

    require_base_name(output)
    # Git gives an empty ancestor when both branches added the file.
    content = read_file(base)
    ancestor = parse_base(content, str(base)) if content else KnowledgeBase()
    mine, other = (parse_base(read_file(path), str(path)) for path in (ours, theirs))
    merged = merge_bases(ancestor, mine, other, prefer or "ours")
    if output.is_file() and not force and not _holds_one_of(output, mine, other):
        raise InputError(
            "it exists, and is no version of this knowledge base.",
            where=str(output),
            advice="Choose another name, or add --force.",
        )
    write_file(output, dump_base(merged.base))
    changes = changes_between(mine, merged.base)
    if as_json:
        taken = [change.model_dump() | {"message": in_words(change)} for change in changes]
        print_json({"changes": taken, "conflicts": merged.conflicts})
    elif merged.conflicts:
        head = f"Merged, with {counted(len(merged.conflicts), 'conflict')}."
        if not prefer:
            head += " Look at each, then edit the result, or merge again with --prefer."
        print_blocks(
            [Verdict(head, "warn"), Bullets([str(c) for c in merged.conflicts])], full=True
        )
    else:
        print_blocks([Verdict(f"Merged: {counted(len(changes), 'change')} from theirs.", "good")])
    if merged.conflicts and not prefer:
        raise typer.Exit(FOUND_PROBLEMS)


def _holds_one_of(path: Path, *bases: "KnowledgeBase") -> bool:
    """Whether the file is empty, or has no study that these lack."""
    from diagnost.store.sources import load_source

    known = {(study.id, study.kind) for base in bases for study in base.studies}
    try:
        held = load_source(path).base.studies if path.stat().st_size else ()
    except InputError:
        return False
    return {(study.id, study.kind) for study in held} <= known


@app.command("release", rich_help_panel=AUDIT)
def release(
    file: Base,
    name: Annotated[str, typer.Argument(metavar="NAME", help="The revision's name or letter.")],
    approver: Annotated[str, typer.Option(metavar="WHO", help="Who approves it.")],
    note: Annotated[str, typer.Option(metavar="TEXT", help="What it is for.")] = "",
    date: Day = None,
    as_json: Json = False,
) -> None:
    """Keep the studies as they are now, as a named and approved revision."""
    from diagnost.store.history import released
    from diagnost.store.session import Session

    session = Session.open(file)
    session.record(released(session.base, name, approver, day(date), note))
    session.save()
    notice(f"Released revision {name} of {file}.")
    if as_json:
        print_json({"file": str(file), "revision": name})


@app.command("history", rich_help_panel=AUDIT)
def history(file: Base, as_json: Json = False) -> None:
    """List the revisions, and who changed what and when."""
    from diagnost.store.audit import history_blocks, revision_blocks
    from diagnost.store.session import Session

    base = Session.open(file).base
    if as_json:
        revisions = [revision.model_dump(exclude={"studies"}) for revision in base.revisions]
        print_json({"revisions": revisions, "history": [e.model_dump() for e in base.history]})
    else:
        print_blocks([*revision_blocks(base), *history_blocks(base)], full=True)
