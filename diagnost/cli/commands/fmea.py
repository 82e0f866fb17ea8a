from diagnost.cli.app import Day, Full, Json, file_command
from diagnost.cli.inputs import Input, day
from diagnost.cli.output import print_blocks, print_json


@file_command("fmea", flags=["scale"])
def fmea(source: Input, as_json: Json = False, full: Full = False, date: Day = None) -> None:
    """Rank the risks of an FMEA worksheet."""
    from diagnost.links.linked import summary
    from diagnost.methods.fmea.analysis import risk_of
    from diagnost.methods.fmea.model import Fmea

    base, study = source.study(Fmea)
    if not as_json:
        print_blocks(summary(base, study, day(date)), full=full)
        return
    rows = [
        {"id": row.id, "item": row.item, "mode": row.mode, "effect": row.effect, "cause": row.cause}
        | vars(risk_of(row, study))
        for row in study.rows
    ]
    print_json({"rows": rows})
