"""The data that ships with the program: examples, scales, vocabulary and templates."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parent
# A wheel holds the two folders inside the package; a checkout holds them beside it.
_ROOT = _PACKAGE if (_PACKAGE / "knowledge").is_dir() else _PACKAGE.parent

KNOWLEDGE = _ROOT / "knowledge"
TEMPLATES = _ROOT / "templates"
SCHEMA = KNOWLEDGE / "schema" / "knowledge-base.json"


@cache
def shipped_toml(name: str) -> dict[str, Any]:
    """A TOML file under `knowledge/`, named without its ending: "vocabulary/fmea"."""
    return tomllib.loads((KNOWLEDGE / f"{name}.toml").read_text(encoding="utf-8"))


def examples() -> dict[str, Path]:
    return {path.stem: path for path in sorted(KNOWLEDGE.glob("*.json"))}
