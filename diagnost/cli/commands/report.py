import os
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Annotated

import typer

from diagnost.cli.app import FILES, KIND_FLAGS, Day, Json, KindName, Output, file_command
from diagnost.cli.inputs import Input, day
from diagnost.cli.output import notice, print_json
from diagnost.errors import InputError

Since = Annotated[
    str | None,
    typer.Option(metavar="REVISION|FILE", help="List the changes since this revision or file."),
]


@file_command("report", FILES, flags=KIND_FLAGS)
def report(
    source: Input,
    output: Output,
    date: Day = None,
    since: Since = None,
    kind: KindName = None,
    as_json: Json = False,
) -> None:
    """Write the report: one HTML file, for the screen and for A4."""
    from diagnost.methods.registry import kinds_asked
    from diagnost.report.page import render_report
    from diagnost.store.audit import audit_sections, earlier_state
    from diagnost.store.disk import write_file

    today = _report_day(date)
    _refuse_to_overwrite(source.file, output)
    loaded = source.load(*kinds_asked(kind))
    earlier = earlier_state(loaded.base, since) if since else None
    with source.blamed():
        page = render_report(
            loaded.base,
            source_name=source.file.name,
            sha256=loaded.sha256,
            today=today,
            study_ids=[source.study_id] if source.study_id else [],
            notices=loaded.notices,
            appendix=audit_sections(loaded.base, earlier),
        )
    write_file(output, page.encode())
    notice(f"Wrote {output}. Open it in a browser; print it from there for a PDF.")
    if as_json:
        print_json({"file": str(output), "sha256": loaded.sha256})


def _report_day(typed: str | None) -> date:
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    if typed is not None or not epoch:
        return day(typed)
    try:
        return datetime.fromtimestamp(int(epoch), UTC).date()
    except (ValueError, OverflowError, OSError):
        problem = f'"{epoch}" is not a number of seconds since 1970.'
        raise InputError(
            problem, where="SOURCE_DATE_EPOCH", advice="Unset it, or give --date."
        ) from None


def _refuse_to_overwrite(source: Path, output: Path) -> None:
    """Neither the input nor any other file of the user's data may be lost to a slip of -o."""
    advice = f"Name a page, such as -o {output.stem or 'report'}.html."
    if os.path.isfile(output) and os.path.isfile(source) and output.samefile(source):  # noqa: PTH113
        raise InputError("the report would overwrite its input.", where=str(output), advice=advice)
    if output.suffix.lower() not in ("", ".html", ".htm"):
        advice += " For a PDF, print the page from a browser."
        raise InputError("the report is an HTML page.", where=str(output), advice=advice)
