"""Find out how machines fail, and why this one did."""

from diagnost.version import __version__

__all__ = ["__version__"]
