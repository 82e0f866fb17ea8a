"""Find out how machines fail, and why this one did.

The names in `__all__` are the public API. Every module below is private.
"""

from typing import TYPE_CHECKING

from diagnost.errors import InputError
from diagnost.version import __version__

if TYPE_CHECKING:
    from diagnost.api import Finding, KnowledgeBase, check, load, report_html, run, save

__all__ = [
    "Finding",
    "InputError",
    "KnowledgeBase",
    "__version__",
    "check",
    "load",
    "report_html",
    "run",
    "save",
]


def __getattr__(name: str) -> object:
    # On first use, so that `diagnost --help` and the home screen do not wait for pydantic.
    if name in __all__:
        from diagnost import api

        return getattr(api, name)
    raise AttributeError(f"module 'diagnost' has no attribute {name!r}")
