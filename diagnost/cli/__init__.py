"""The commands. Each imports what is heavy only when it runs."""

import gc
import sys

# Imports and big sheets make many objects that all live on, so collecting often finds nothing.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


def main() -> None:
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    from diagnost.cli.dispatch import run

    sys.exit(run(sys.argv[1:]))
