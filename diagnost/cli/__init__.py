"""The commands. Each imports what is heavy only when it runs."""

import sys


def main() -> None:
    from diagnost.cli.dispatch import run

    sys.exit(run(sys.argv[1:]))
