"""Spares in a plain list of parts: a column that says which parts back each other up."""

from collections.abc import Sequence

from diagnost.errors import InputError
from diagnost.methods.system.columns import Columns
from diagnost.methods.system.definitions import Definition, Use
from diagnost.methods.system.reading import Reader
from diagnost.resources import shipped_toml
from diagnost.tables.table import Column
from diagnost.tables.values import is_missing, yes_or_no
from diagnost.tables.words import word_key
from diagnost.text import did_you_mean, folded

_CURE = (
    'If one part of each group is enough, name the groups in a column headed "Redundant group". '
    "For standby or 2 of 3, give each group a row, with the columns Type and Parent. "
    "If every part is needed, delete this column."
)


def claim_spares_column(columns: Columns) -> None:
    """One that hints at spares, but does not say how, is refused: series would be a guess."""
    words = shipped_toml("vocabulary/systems")["spares"]
    for role in ("redundant_group", "parallel_with"):
        if (column := columns.table.find(words[role])) and column not in columns.roles.values():
            columns.roles[role] = column
            break
    for column in columns.table.columns:
        if column in columns.roles.values() or not (said := list(filter(None, _said(column)))):
            continue
        header = word_key(column.header)
        shared = header in map(word_key, words["stages"]) and len(set(said)) < len(said)
        if shared or any(word_key(stem) in header for stem in words["hints"]):
            raise InputError(
                f'"{column.header}" may mean that some parts back each other up.',
                where=column.place(),
                advice=_CURE,
            )


def _said(column: Column) -> list[str]:
    nothing = ("none", "no", "0", "series")
    return ["" if is_missing(t) or folded(t) in nothing else t for t in column.texts()]


def group_spares(columns: Columns, keys: Sequence[str], reader: Reader) -> list[str]:
    """Puts the parts that back each other up into parallel groups, and says so."""
    if column := columns.roles.get("redundant_group"):
        groups = _named_groups(column, keys)
    elif column := columns.roles.get("parallel_with"):
        groups = _partners(column, keys, reader)
    else:
        return []
    notices = []
    for name, members in groups:
        if len(members) > 1:
            where = reader.definitions[members[0]].where
            fields: dict[str, object] = {"name": name, "type": "parallel"}
            reader.definitions[f"\n{name}"] = Definition(where, fields, list(map(Use, members)))
            notices.append(", ".join(members))
    return [f"In parallel, so that one is enough: {'; '.join(notices[:12])}."] * bool(notices)


def _named_groups(column: Column, keys: Sequence[str]) -> list[tuple[str, list[str]]]:
    groups: dict[str, tuple[str, list[str]]] = {}
    parts = set(map(folded, keys))
    for row, (key, name) in enumerate(zip(keys, _said(column), strict=True)):
        if len(name) > 1 and yes_or_no(name):
            raise InputError(f'"{name}" names no group.', where=column.place(row), advice=_CURE)
        if key and name:
            title = f"Group {name}" if name.isdigit() or folded(name) in parts else name
            groups.setdefault(folded(name), (title, []))[1].append(key)
    return list(groups.values())


def _partners(column: Column, keys: Sequence[str], reader: Reader) -> list[tuple[str, list[str]]]:
    group_of = {key: {key} for key in keys if key}
    for row, (key, text) in enumerate(zip(keys, _said(column), strict=True)):
        for name in reader.names_in(text) if key else ():
            if (partner := reader.key_of(name)) not in group_of:
                raise InputError(
                    f'"{name}" is not among the parts.',
                    where=column.place(row),
                    advice=f"{did_you_mean(name, group_of)}Give it a row, or take it out.",
                )
            joined = group_of[key] | group_of[partner]
            group_of.update(dict.fromkeys(joined, joined))
    groups: dict[int, list[str]] = {}
    for key, group in group_of.items():
        groups.setdefault(id(group), []).append(key)
    return [(" or ".join(members), members) for members in groups.values()]
