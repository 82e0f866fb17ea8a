"""All the commands, gathered and run."""

import pkgutil
from functools import cache
from importlib import import_module
from typing import cast

from typer.core import TyperGroup, TyperOption
from typer.main import get_command

from diagnost.cli import commands
from diagnost.cli.app import app


@cache
def command_tree() -> TyperGroup:
    for module in pkgutil.iter_modules(commands.__path__):
        import_module(f"{commands.__name__}.{module.name}")
    tree = cast(TyperGroup, get_command(app))
    for command in (tree, *tree.commands.values()):
        for parameter in command.params:
            # Typer would show "<bool>" beside a switch, as if it took a value.
            if isinstance(parameter, TyperOption) and parameter.is_flag:
                parameter.metavar = ""
    return tree


def with_settings_spelt_out(arguments: list[str]) -> list[str]:
    """ "--failed F" as "--set failed=F", so that a reader's advice holds for `import` too."""
    command = command_tree().commands.get(arguments[0]) if arguments else None
    known = {flag for parameter in command.params for flag in parameter.opts} if command else set()
    names = (word.partition("=")[0] for word in arguments)
    unknown = {name for name in names if name.startswith("--")} - known - {"--help"}
    if not unknown or "--set" not in known:
        return arguments
    from diagnost.methods.registry import KINDS

    unknown &= {f"--{name}" for kind in KINDS.values() for name in kind.method.settings}
    spelt, words = [], iter(arguments)
    for word in words:
        flag, equals, value = word.partition("=")
        if flag in unknown:
            spelt += ["--set", f"{flag[2:]}={value if equals else next(words, '')}"]
        else:
            spelt.append(word)
    return spelt
