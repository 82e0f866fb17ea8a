"""An Open-PSA file → a fault tree."""

from xml.etree.ElementTree import Element

from diagnost.document.phrases import counted, figure, listed
from diagnost.errors import InputError
from diagnost.methods.contract import Imported
from diagnost.methods.fault_tree.analysis import DIALECT, several_tops, with_top
from diagnost.methods.fault_tree.model import FaultTree
from diagnost.methods.fault_tree.open_psa.document import Defined, Document, label_of
from diagnost.methods.fault_tree.open_psa.expressions import Expressions, read_at
from diagnost.methods.fault_tree.open_psa.formulas import Gate, truth_of
from diagnost.methods.system.definitions import Definition, lines_of
from diagnost.methods.system.failures import Failure, Rate, Weibull

_YEAR = 8760.0
_NOT_HOURS = {"years", "years-1", "fit"}


def parse(content: bytes, name: str) -> Imported[FaultTree]:
    document = Document(content)
    definitions = _gates(document)
    gates = len(definitions)
    used = {use.key for definition in definitions.values() for use in definition.inputs}
    leaves = [each for each in document.events.values() if each.sort != "gate"]
    events = [each for each in leaves if each.sort == "basic-event" and each.key in used]
    for house in leaves:
        if house.sort == "house-event" and house.key in used:
            body = house.body()
            truth = "false" if body is None else truth_of(body, house)
            definitions[house.key] = Definition(house.where, {"type": truth})
    failures, time = _failures(document, events)
    for event in events:
        definitions[event.key] = Definition(event.where, {"failure": failures[event.key]})
    for key in definitions.keys() & document.events.keys():
        definitions[key].fields |= _described(document.events[key])

    notices = [f"Read {name}: {counted(gates, 'gate')} and {counted(len(events), 'basic event')}."]
    if unused := sum(each.key not in used for each in leaves):
        notices.append(f"Left out {counted(unused, 'event')} that no gate uses.")
    if units := {each.get("unit") for each in document.root.iter("define-parameter")} & _NOT_HOURS:
        named = listed(sorted(map(str, units)))
        notices.append(f"Parameters in {named} are taken as they stand: no unit is converted.")
    tree = document.root.find("define-fault-tree")
    tree = document.root if tree is None else tree
    stated = _attribute(tree, "mission-time") or time
    if stated is None and any(isinstance(each, Rate | Weibull) for each in failures.values()):
        stated = _YEAR
        notices.append(
            f"The file gives no mission time: it is {figure(_YEAR)} h unless you set it."
        )
    study = FaultTree.checked(
        id="fault-tree",
        title=label_of(tree) or tree.get("name", ""),
        time=stated,
        unit=_attribute(tree, "time-unit") or "h",
        items=lines_of(definitions, DIALECT),
    )
    study = with_top(study, _attribute(tree, "top") or "")
    return Imported([study], [*notices, *several_tops(study)])


def _gates(document: Document) -> dict[str, Definition]:
    definitions: dict[str, Definition] = {}
    for defined in document.events.values():
        if defined.sort == "gate":
            definitions |= Gate(document, defined).definitions
    if not definitions:
        raise InputError("it defines no gate.", advice="Give the file that holds the fault tree.")
    return definitions


def _failures(
    document: Document, events: list[Defined]
) -> tuple[dict[str, Failure | None], float | None]:
    """If every life is read at the same stated time, that is the mission time."""
    expressions = Expressions(document)
    read = {event.key: expressions.failure(event) for event in events}
    times = {time for failure, time in read.values() if isinstance(failure, Rate | Weibull)}
    if len(times) == 1:
        return {key: failure for key, (failure, _) in read.items()}, times.pop()
    return {
        key: read_at(failure, time) if failure and time is not None else failure
        for key, (failure, time) in read.items()
    }, None


def _described(defined: Defined) -> dict[str, object]:
    return {"name": _attribute(defined.element, "name") or defined.key, "note": defined.label}


def _attribute(element: Element, name: str) -> str | None:
    """One of those that we write ourselves."""
    attributes = (each for holder in element.findall("attributes") for each in holder)
    return next((a.get("value") for a in attributes if a.get("name") == f"diagnost-{name}"), None)
