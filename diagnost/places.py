"""Where the program keeps what is no part of any knowledge base."""

import os
from pathlib import Path


def state_folder() -> Path:
    """Recent files, rescued work, interrupted diagnoses and the error log. It may not exist yet."""
    if chosen := os.environ.get("DIAGNOST_HOME"):
        return Path(chosen)
    from platformdirs import user_state_path

    return user_state_path("diagnost", appauthor=False)
