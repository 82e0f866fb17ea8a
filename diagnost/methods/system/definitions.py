"""From things that refer to each other by name, as files hold them, to the lines of an outline."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field

from diagnost.errors import InputError
from diagnost.methods.system.dialect import Dialect
from diagnost.methods.system.model import Cycle, Item, bottom_up
from diagnost.methods.system.outline import L, Outline
from diagnost.text import did_you_mean


@dataclass(frozen=True)
class Use:
    """One place where a thing stands."""

    key: str
    where: str = ""
    fields: Mapping[str, object] = field(default_factory=dict)


@dataclass
class Definition:
    where: str
    fields: dict[str, object]
    """Those of its line, but for the id and the place."""
    inputs: list[Use] = field(default_factory=list)


def lines_of(
    definitions: Mapping[str, Definition], dialect: Dialect, margin: Container[str] = ()
) -> tuple[Item, ...]:
    """At the margin stand `margin` and all that nothing uses. Later places become repeats."""
    _check_references(definitions)
    used = {use.key for definition in definitions.values() for use in definition.inputs}
    roots = [key for key in definitions if key not in used or key in margin]
    if not dialect.counts_success:
        roots.sort(key=lambda key: not definitions[key].inputs)
    stack: list[tuple[Use, str | None]] = [(Use(key), None) for key in reversed(roots)]
    ids: dict[str, str] = {}
    taken: Counter[str] = Counter()
    lines = []
    while stack:
        use, parent = stack.pop()
        definition = definitions[use.key]
        line_id = _fresh_id(str(definition.fields["name"]), taken)
        fields: Mapping[str, object] = {"repeats": ids.get(use.key)}
        if use.key not in ids:
            ids[use.key], fields = line_id, definition.fields
            stack += [(each, line_id) for each in reversed(definition.inputs)]
        lines.append(
            dialect.item.checked(
                definition.where, id=line_id, parent=parent, **fields, **use.fields
            )
        )
    return tuple(lines)


def _check_references(definitions: Mapping[str, Definition]) -> None:
    def name(key: str) -> str:
        return str(definitions[key].fields["name"])

    for key, definition in definitions.items():
        for use in definition.inputs:
            if use.key not in definitions:
                raise InputError(
                    f'"{use.key}" is an input of "{name(key)}", but it is not defined.',
                    where=use.where,
                    advice=f"{did_you_mean(use.key, definitions)}Define it, or take it out.",
                )
    try:
        bottom_up(definitions, lambda key: (use.key for use in definitions[key].inputs))
    except Cycle as cycle:
        raise InputError(
            f"{cycle.described(name)}.",
            where=definitions[cycle.path[0]].where,
            advice="Nothing can be its own input: take out one of these steps.",
        ) from None


def _fresh_id(name: str, taken: Counter[str]) -> str:
    """Made from the name, so that a file imported again has the same ids."""
    stem = re.sub(r"[^a-z0-9_]+", "-", name.lower())[:40].strip("-") or "item"
    taken[stem] += 1
    return stem if taken[stem] == 1 else f"{stem}.{taken[stem]}"


def distinct_names(outline: Outline[L], wanted: Mapping[str, str]) -> dict[str, str]:
    """By line id, a name that nothing else has, as files need. A repeat gets its original's."""
    names: dict[str, str] = {}
    taken: set[str] = set()
    for line_id, name in wanted.items():
        names[line_id] = next(each for each in _variants(name, line_id) if each not in taken)
        taken.add(names[line_id])
    return names | {i.id: names[i.repeats] for i in outline.by_id.values() if i.repeats in names}


def _variants(name: str, line_id: str) -> Iterator[str]:
    yield name
    name += "_" + re.sub(r"\W", "_", line_id)
    while True:
        yield name
        name += "_"
