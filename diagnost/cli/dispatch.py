"""From the arguments to the UI or to a command, and from whatever happens to an exit code."""

import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from diagnost.cli.output import notice
from diagnost.errors import OUR_FAULT, InputError

BAD_INPUT = 2
INTERRUPTED = 130


def run(arguments: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe gets the ANSI code page, which has neither our bars nor users' names.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        _dispatch(list(arguments))
        sys.stdout.flush()
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 0
    except InputError as error:
        notice(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has seen enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        from diagnost.crashlog import record_crash

        notice(record_crash(error))
        return OUR_FAULT
    return 0


def _dispatch(arguments: list[str]) -> None:
    completing = "_DIAGNOST_COMPLETE" in os.environ
    names_a_file = bool(arguments) and _is_file_name(arguments[0])
    if not completing and len(arguments) == names_a_file:
        # The usual way into the UI does not wait for the command tree.
        from diagnost.cli.inputs import Input
        from diagnost.cli.launch import launch

        launch(Input(Path(arguments[0]) if arguments else None))
        return
    from diagnost.cli.tree import command_tree, with_settings_spelt_out

    names = set(command_tree().commands)
    first = arguments[0] if arguments else ""
    # "diagnost --sheet PFMEA pump.xlsx" opens the file too.
    files = arguments if first.startswith("-") else [first]
    if names_a_file or (names.isdisjoint(arguments) and any(map(os.path.isfile, files))):
        arguments.insert(0, "open")
    command_tree()(with_settings_spelt_out(arguments), prog_name="diagnost")


def _is_file_name(argument: str) -> bool:
    return not argument.startswith("-") and any(mark in argument for mark in "./\\")
