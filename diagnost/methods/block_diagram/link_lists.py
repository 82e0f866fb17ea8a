"""A sheet with From and To columns → one network."""

from diagnost.errors import InputError
from diagnost.methods.block_diagram.model import ENTRY, EXIT, Link
from diagnost.methods.block_diagram.network import junction
from diagnost.methods.system.columns import Columns
from diagnost.methods.system.definitions import Definition, Use
from diagnost.methods.system.reading import Reader
from diagnost.tables.values import yes_or_no

_NETWORK = "\nnetwork"


def read_links(columns: Columns, reader: Reader) -> str:
    """Each row is a part between two junctions. Gives a notice of how it was read."""
    rows = range(columns.table.row_count)
    links = [link_in(columns, row) for row in rows]
    keys = reader.read(columns) if columns.has("name", "id") else _unnamed(columns, reader, links)
    reader.connect()
    network = Definition(columns.table.sheet.place(), {"name": "Network", "type": "network"})
    network.inputs = [
        Use(key, columns.place("", row), {"link": links[row]}) for row, key in enumerate(keys)
    ]
    if unused := min(reader.definitions.keys() - keys, default=None):
        raise InputError(
            f'the part "{unused}" is on no link.',
            where=reader.definitions[unused].where,
            advice="From and To name junctions. Give each part a row, between its two junctions.",
        )
    reader.definitions[_NETWORK] = network
    ends = {junction(end) for link in links for end in (link.start, link.end)}
    if not ends >= {ENTRY, EXIT}:
        raise InputError(
            "the sheet does not say where the network begins and ends.",
            where=columns.roles["from"].place(),
            advice='Call the first junction "in" (or start, or source), and the last "out".',
        )
    return 'Read a network from "in" to "out". Links lead both ways, unless "One way" says yes.'


def link_in(columns: Columns, row: int) -> Link:
    for role in ("from", "to"):
        if not columns.text(role, row):
            raise InputError("a link needs a junction at each end.", where=columns.place(role, row))
    one_way = bool(yes_or_no(columns.text("one_way", row)))
    return Link(start=columns.text("from", row), end=columns.text("to", row), one_way=one_way)


def _unnamed(columns: Columns, reader: Reader, links: list[Link]) -> list[str]:
    keys = [f"\n{row}" for row in range(len(links))]
    for row, link in enumerate(links):
        fields: dict[str, object] = {"name": link.written(), "failure": columns.failure(row)}
        reader.definitions[keys[row]] = Definition(columns.place("", row), fields)
    return keys
