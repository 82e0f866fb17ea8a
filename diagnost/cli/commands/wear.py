from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from diagnost.cli.app import Full, Json, file_command, option
from diagnost.cli.inputs import Input, day
from diagnost.cli.output import print_blocks, print_json
from diagnost.errors import Incomplete, InputError

Text = str | None
_FLAGS = {"worn out": "--limit", "new part": "--new", "exponent m": "--exponent or --part"}


@contextmanager
def _naming_flags() -> Iterator[None]:
    """The method's advice also stands on the screen, so only here does it name a flag."""
    try:
        yield
    except Incomplete as error:
        error.advice += "".join(
            f" Use {f}." for asked, f in _FLAGS.items() if asked in error.advice
        )
        raise


@file_command("wear", flags=["limit"], optional=True)
def wear(
    source: Input,
    new: Annotated[Text, option("X", "The reading of a new part.")] = None,
    reading: Annotated[Text, option("X", "Forecast from this one reading, with --age.")] = None,
    age: Annotated[Text, option("AGE", "The machine's age at that reading.")] = None,
    exponent: Annotated[Text, option("M", "The exponent m, if it is known.")] = None,
    part: Annotated[Text, option("NAME", "Take the usual m of a gear, pin, chain ...")] = None,
    running_in: Annotated[Text, option("AGE", "Fit only the readings from this age.")] = None,
    trend: Annotated[Text, option("NAME", "power or line.")] = None,
    risk: Annotated[Text, option("P", "Of passing the limit uninspected; 5% if not given.")] = None,
    confidence: Annotated[Text, option("P", "Of the intervals; 90% if not given.")] = None,
    as_json: Json = False,
    full: Full = False,
) -> None:
    """Forecast when a drifting parameter reaches its limit."""
    from diagnost.methods.wear.analysis import one_reading
    from diagnost.methods.wear.figures import figures
    from diagnost.methods.wear.model import Wear
    from diagnost.methods.wear.settings import configured
    from diagnost.methods.wear.summary import summarize
    from diagnost.tables.values import parse_number

    if (reading is None) != (age is None) or (reading is None and source.path is None):
        raise InputError(
            "give a file of readings, or one reading with both --reading and --age.",
            advice="For example: diagnost wear --reading 0.3 --age 2000 --limit 0.5 --part gear",
        )
    given = {"new": new, "exponent": exponent, "part": part, "running-in": running_in}
    given |= {"trend": trend, "risk": risk, "confidence": confidence}
    study = source.study(Wear)[1] if source.path else Wear(id="wear")
    study = configured(configured(study, source.settings), given)
    with source.blamed(), _naming_flags():
        if reading is not None and age is not None:
            study = one_reading(study, parse_number(age), parse_number(reading))
        if as_json:
            print_json(figures(study))
        else:
            print_blocks(summarize(study, day(None)), full=full)
