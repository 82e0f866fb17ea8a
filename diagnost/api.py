"""The public functions. Bad input raises InputError."""

import hashlib
from datetime import date
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from diagnost.errors import InputError
from diagnost.links.linked import all_findings
from diagnost.methods.contract import Hints
from diagnost.methods.findings import Finding
from diagnost.methods.registry import kinds_asked
from diagnost.store.audit import audit_sections
from diagnost.store.disk import write_file
from diagnost.store.layout import dump_base
from diagnost.store.model import KnowledgeBase
from diagnost.store.parsing import parse_base
from diagnost.store.sources import load_source, require_base_name

__all__ = ["Finding", "KnowledgeBase", "check", "load", "report_html", "run", "save"]


def load(
    path: str | PathLike[str], *, kind: str | None = None, sheet: str | None = None
) -> KnowledgeBase:
    """Read a knowledge base, or import a spreadsheet as one."""
    return load_source(Path(path), kinds_asked(kind), Hints(sheet)).base


def save(base: KnowledgeBase, path: str | PathLike[str], *, overwrite: bool = False) -> None:
    """Write a knowledge base in one step. Nothing is written that would not open again."""
    target, content = Path(path), dump_base(base)
    require_base_name(target)
    parse_base(content, str(target))
    if target.exists() and not overwrite:
        raise InputError("it exists already.", where=str(target), advice="Pass overwrite=True.")
    write_file(target, content)


def check(base: KnowledgeBase, *, today: date | None = None) -> list[Finding]:
    """The findings of every study and link, worst first."""
    return all_findings(base, today or date.today())


def report_html(base: KnowledgeBase, *, today: date | None = None) -> str:
    """The HTML report. Its checksum is that of the file which `save` writes."""
    from diagnost.report.page import render_report

    return render_report(
        base,
        source_name=base.product,
        sha256=hashlib.sha256(dump_base(base)).hexdigest(),
        today=today or date.today(),
        appendix=audit_sections(base),
    )


def run(command: str, *arguments: str | float | PathLike[str]) -> dict[str, Any]:
    """What `diagnost COMMAND ARGUMENTS --json` prints, and under "notices" what it says aside."""
    import typer

    from diagnost.cli.output import CAPTURE, Captured
    from diagnost.cli.tree import command_tree

    words = [fspath(word) if isinstance(word, PathLike) else str(word) for word in arguments]
    captured = Captured()
    token = CAPTURE.set(captured)
    try:
        command_tree()([command, *words, "--json"], prog_name="diagnost", standalone_mode=False)
    except typer.TyperException as error:
        raise InputError(error.format_message(), where=command) from None
    finally:
        CAPTURE.reset(token)
    return {"notices": captured.notices} | captured.result
