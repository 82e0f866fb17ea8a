"""Any file → a knowledge base. A spreadsheet becomes one that exists only in memory."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from diagnost.document.phrases import listed
from diagnost.errors import InputError
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.registry import KINDS, Kind
from diagnost.methods.stored import Study
from diagnost.store.disk import read_file
from diagnost.store.model import KnowledgeBase
from diagnost.store.parsing import parse_base
from diagnost.text import choose, folded

if TYPE_CHECKING:
    from diagnost.tables.cells import Sheet, Workbook

_TABLE_SETTINGS = ("encoding", "decimal", "dates")
_TABLE_ENDINGS = (".csv", ".tsv", ".md", ".xlsx", ".xlsm", ".xls", ".ods")


@dataclass(frozen=True)
class Source:
    path: Path
    content: bytes
    base: KnowledgeBase
    imported: bool = False
    notices: Sequence[str] = ()

    @property
    def sha256(self) -> str:
        import hashlib

        return hashlib.sha256(self.content).hexdigest()


def load_source(path: Path, kinds: Sequence[str] = (), hints: Hints | None = None) -> Source:
    """Read a knowledge base, or import a file as one of `kinds` (of any kind, if none is given)."""
    content = read_file(path)
    if _is_json(path, content):
        return Source(path, content, parse_base(content, str(path)))
    candidates = [KINDS[name] for name in kinds or KINDS]
    try:
        imported = _import(path, content, candidates, hints or Hints())
    except InputError as error:
        raise error.within(path.name) from None
    base = KnowledgeBase(product=path.stem).with_added(
        study.model_copy(update={"title": study.title or path.stem}) for study in imported.studies
    )
    return Source(path, content, base, True, imported.notices)


def open_workbook(path: Path, hints: Hints | None = None) -> "Workbook":
    return _workbook(path, read_file(path), hints or Hints())


def pick_study(base: KnowledgeBase, kinds: Sequence[str], wanted: str | None) -> Study:
    """The study with this id or title; else the first of these kinds."""
    studies = [study for study in base.studies if not kinds or study.kind in kinds]
    if not studies:
        held = listed(f"{study.id} ({study.kind})" for study in base.studies) or "no study"
        sought = listed((KINDS[kind].title for kind in kinds), "or")
        raise InputError(f"there is no {sought} study here. It holds {held}.".replace("  ", " "))
    if wanted is None:
        return studies[0]
    ids = [study.id for study in studies]
    titled = [study for study in studies if study.title == wanted and wanted not in ids]
    return titled[0] if titled else studies[choose(wanted, ids, "study")]


def _is_json(path: Path, content: bytes) -> bool:
    if path.suffix.lower() in _TABLE_ENDINGS:
        return False
    # Git hands its merge driver files without an ending.
    start = content[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n")
    return path.suffix.lower() == ".json" or start.startswith(b"{")


def _workbook(path: Path, content: bytes, hints: Hints) -> "Workbook":
    from diagnost.tables.reading import read_workbook

    settings = {name: hints.settings.get(name) for name in _TABLE_SETTINGS}
    return read_workbook(content, path.name, sheet=hints.sheet, **settings)


def _import(path: Path, content: bytes, kinds: Sequence[Kind], hints: Hints) -> Imported[Study]:
    for kind in kinds:
        if path.suffix.lower() in kind.endings and kind.method.parse:
            return kind.method.parse(content, path.name)
    workbook = _workbook(path, content, hints)
    kind = kinds[0] if len(kinds) == 1 else _recognize(workbook, kinds, hints)
    for name in hints.settings:
        choose(name, [*kind.method.settings, *_TABLE_SETTINGS], f"{kind.title} setting")
    if len(workbook.sheets) == 1 or hints.sheet:
        imported = kind.method.read(workbook, hints)
        return Imported(imported.studies, [*workbook.notices, *imported.notices])
    imported = kind.method.read(_own_sheets_first(workbook, kind), hints)
    others = [other for other in kinds if other is not kind]
    return Imported(
        imported.studies, [*workbook.notices, *imported.notices, *_unread(workbook, kind, others)]
    )


def _claims(kind: Kind, workbook: "Workbook", sheet: "Sheet") -> bool:
    return kind.method.recognizes(replace(workbook, sheets=[sheet]))


def _own_sheets_first(workbook: "Workbook", kind: Kind) -> "Workbook":
    """So that a reader which takes the first table does not take another study's."""
    own = next((sheet for sheet in workbook.sheets if _claims(kind, workbook, sheet)), None)
    named = (sheet for sheet in workbook.sheets if folded(kind.name) in folded(sheet.name).split())
    first = own or next(named, None)
    return replace(workbook, sheets=sorted(workbook.sheets, key=lambda sheet: sheet is not first))


def _unread(workbook: "Workbook", kind: Kind, others: Sequence[Kind]) -> list[str]:
    names = [
        f'"{sheet.name}"'
        for sheet in workbook.sheets
        if any(_claims(other, workbook, sheet) for other in others)
        and not _claims(kind, workbook, sheet)
    ]
    notice = f"Not read, and perhaps other studies: {listed(names)}. Choose one with --sheet."
    return [notice] if names else []


class UnknownKind(InputError):
    """A sheet that no kind of study claims."""


def _recognize(workbook: "Workbook", kinds: Sequence[Kind], hints: Hints) -> Kind:
    """A setting that only some kinds take narrows the choice to those."""
    own = set(hints.settings).difference(_TABLE_SETTINGS)
    takers = [kind for kind in kinds if own <= set(kind.method.settings)] if own else []
    for kind in takers or kinds:
        if kind.method.recognizes(workbook):
            return kind
    if takers or hints.columns:
        return (takers or kinds)[0]
    raise UnknownKind(
        f"this is not plainly {listed((kind.title for kind in kinds), 'or')}."
        if len(kinds) < len(KINDS)
        else "this is not an FMEA worksheet, nor plainly any other kind of study.",
        advice=f"Say what it is with --kind: {', '.join(kind.name for kind in kinds)}.",
    )


def require_base_name(path: Path) -> None:
    """A knowledge base under a spreadsheet's name would be taken for one, by us and by Excel."""
    if path.suffix.lower() in _TABLE_ENDINGS:
        raise InputError(
            f"a knowledge base is JSON, not {path.suffix}.",
            where=str(path),
            advice=f"Name it {path.stem}.json.",
        )
