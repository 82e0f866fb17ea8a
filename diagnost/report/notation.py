"""A formula's `C_planned` and `^(1/m)`, as subscripts and superscripts."""

import re

from markupsafe import Markup, escape

from diagnost.text import printable

_SCRIPT = re.compile(
    r"""(?P<name>"[^"]*"|“[^”]*”|\[[^\]]*\])
    | (?<=[^\W\d_])(?<!\w\w)_(?P<low>[^\W_]+)(?!\w)
    | (?<=\S)\^(?:\((?P<group>(?:[^()]|\([^()]*\))+)\)|(?P<high>[−-]?(?:\d+\.\d+|[^\W_]+|∞)))""",
    re.VERBOSE,
)


def typeset(line: str) -> Markup:
    """Only a symbol of one letter takes a subscript; quoted or bracketed names stay as typed."""
    line, html, done = printable(line), Markup(), 0
    for found in _SCRIPT.finditer(line):
        if found["name"]:
            continue
        html += escape(line[done : found.start()])
        if found["low"]:
            html += Markup("<sub>{}</sub>").format(found["low"])
        else:
            html += Markup("<sup>{}</sup>").format(typeset(found["group"] or found["high"]))
        done = found.end()
    return html + escape(line[done:])
