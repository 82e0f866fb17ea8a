"""The result of a logic model, in words and pictures."""

from collections.abc import Iterable, Iterator
from datetime import date

from diagnost.document.blocks import (
    Block,
    Bullets,
    Details,
    Formula,
    Paragraph,
    Span,
    Table,
    Verdict,
    anchor_of,
)
from diagnost.document.diagrams import Network, Node
from diagnost.document.phrases import MISSING, counted, exact, figure, listed
from diagnost.methods.logic import model
from diagnost.methods.logic.analysis import (
    Fault,
    FaultTable,
    detecting_tests,
    fault_table,
    locating_tests,
)
from diagnost.methods.logic.cover import members
from diagnost.methods.logic.model import LogicModel
from diagnost.methods.logic.slips import likely_slips

_MOST_DRAWN = 40
_MOST_COLUMNS = 16
_MOST_NAMES = 30
_FORMULA = Formula(
    "Fault table and test points, for one faulty block at a time",
    (
        "Fᵢⱼ = 1 if output j can be reached from block i, else 0;  xⱼ = 1 if output j is tested",
        "Least Σ costⱼ · xⱼ, by integer programming, such that",
        "to detect:  Σⱼ Fᵢⱼ · xⱼ ≥ 1 for every block i",
        "to locate:  also Σⱼ |Fᵢⱼ − Fₖⱼ| · xⱼ ≥ 1 for every two blocks i, k that any test parts",
    ),
    "Zhuk & Malyshev 2007.",
)


def summarize(study: LogicModel, today: date) -> list[Block]:
    table = fault_table(study)
    detect, locate = detecting_tests(table), locating_tests(table)
    slips = [Paragraph(question, "warn") for _, question in likely_slips(study)[:3]]
    blocks: list[Block] = [_verdict(table, detect, locate), *slips]
    if len(table.blocks) <= _MOST_DRAWN:
        blocks.append(_picture(table, detect, locate))
    rows = [
        (aim, names(table.among(tests), None), str(tests.bit_count()), figure(table.cost(tests)))
        for aim, tests in (("Detect any fault", detect), ("Locate it", locate))
    ]
    head = ("To", "Test the outputs of", "Tests", "Minutes")
    blocks.append(Table("The cheapest test points", head, rows, numeric=(2, 3)))
    if doubts := list(_doubts(table)):
        blocks.append(Bullets(doubts, "What the tests cannot tell"))
    return [*blocks, _fault_table(table, locate), Details([_inputs(study, table), _FORMULA])]


def names(blocks: Iterable[model.Block], most: int | None = _MOST_NAMES) -> str:
    return listed((block.caption() for block in blocks), most=most)


def _verdict(table: FaultTable, detect: int, locate: int) -> Verdict:
    detects = counted(detect.bit_count(), "test detects", "tests detect")
    locates = counted(locate.bit_count(), "locates", "locate")
    which = "any fault that can be seen" if table.undetected else "any fault"
    text = f"{detects} {which}, at the output of {names(table.among(detect), 3)}; {locates} it."
    if table.undetected:
        text += f" No test sees a fault in {names(table.undetected, 3)}."
    if len(table.alike) == 1:
        text += f" {names(table.alike[0].blocks, 3)} cannot be told apart."
    elif table.alike:
        text += f" In {len(table.alike)} groups of blocks, the faults cannot be told apart."
    return Verdict(text, "warn" if table.undetected or table.alike else "good")


def why_alike(fault: Fault) -> str:
    if fault.loop:
        return "They lie in one feedback loop: open it to tell them apart."
    return "They fail the same tests: make an output between them testable, and open any loop."


def _doubts(table: FaultTable) -> Iterator[str]:
    if table.undetected:
        yield f"{names(table.undetected)}: no output that can be tested depends on this."
    for fault in table.alike:
        yield f"{names(fault.blocks)}. {why_alike(fault)}"


def _picture(table: FaultTable, detect: int, locate: int) -> Network:
    def role(place: int) -> str:
        aims = [
            aim for aim, tests in (("detect", detect), ("locate", locate)) if tests >> place & 1
        ]
        if aims:
            return f"test to {listed(aims)}"
        return "" if table.testable >> place & 1 else "cannot be tested"

    places = {block.id: place for place, block in enumerate(table.blocks)}
    nodes = [Node(block.caption(), detail=role(places[block.id])) for block in table.blocks]
    arrows = [(places[each], places[block.id]) for block in table.blocks for each in block.inputs]
    return Network("Which block feeds which", nodes, arrows)


def _fault_table(table: FaultTable, locate: int) -> Table:
    """Every test while they fit across a page; then the locating ones; then lists."""
    whole = table.testable.bit_count() <= _MOST_COLUMNS
    tests = list(members(table.testable if whole else locate))
    labels = [f"{place + 1}. {block.caption()}" for place, block in enumerate(table.blocks)]
    title = "Fault table" if whole else "Fault table of the locating tests"
    if len(tests) > _MOST_COLUMNS:
        lists = [
            (label, _ranges(members(reach & locate)))
            for label, reach in zip(labels, table.reach, strict=True)
        ]
        note = "A test has the number of the block whose output it checks."
        return Table(title, ("Faulty block", "Tests that fail"), lists, note=note)
    rows = [
        (label, *(str(reach >> test & 1) for test in tests))
        for label, reach in zip(labels, table.reach, strict=True)
    ]
    return Table(
        title,
        ("Faulty block", *(f"T{test + 1}{'*' * (locate >> test & 1)}" for test in tests)),
        rows,
        numeric=range(1, len(tests) + 1),
        note="T1 is the test at the output of block 1, and so on; 1 means that it fails. "
        "* marks the locating tests.",
    )


def _ranges(places: Iterable[int]) -> str:
    runs: list[list[int]] = []
    for place in places:
        if runs and runs[-1][1] == place:
            runs[-1][1] += 1
        else:
            runs.append([place + 1, place + 1])
    return ", ".join(str(a) if a == b else f"{a}–{b}" for a, b in runs) or "none"


def _inputs(study: LogicModel, table: FaultTable) -> Table:
    by_id = {block.id: block for block in table.blocks}
    rows = [
        (
            Span(block.caption(), anchor=anchor_of(study.id, block.id)),
            "; ".join(by_id[each].caption() for each in block.inputs),
            exact(block.cost) or MISSING,
            block.check,
        )
        for block in table.blocks
    ]
    return Table("Blocks", ("Block", "Fed by", "Minutes", "How to test"), rows, numeric=(2,))
