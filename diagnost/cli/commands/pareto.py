from typing import Annotated

import typer

from diagnost.cli.app import Full, Json, file_command
from diagnost.cli.inputs import Input
from diagnost.cli.output import notice, print_json, print_result

By = Annotated[str | None, typer.Option(metavar="count|cost", help="What to rank by.")]
Share = Annotated[
    str | None, typer.Option(metavar="PERCENT", help="What the vital few make; 80 by default.")
]


@file_command("pareto")
def pareto(
    source: Input, by: By = None, share: Share = None, as_json: Json = False, full: Full = False
) -> None:
    """Find the few defects that make most of the loss, from a tally or a raw log."""
    from diagnost.links.linked import followed
    from diagnost.methods.forms.settings import with_settings
    from diagnost.methods.pareto.analysis import analyse
    from diagnost.methods.pareto.model import Pareto
    from diagnost.methods.pareto.review import doubts
    from diagnost.methods.pareto.settings import SETTINGS, SPLIT
    from diagnost.methods.stored import Ref
    from diagnost.tables.values import parse_date

    base = source.load("pareto").base
    if base.all_of(Pareto) and source.study_id is None:
        study = source.pick(base, "pareto")
    else:
        study = source.pick(base, "pareto", "diagnosis")
    if not isinstance(study, Pareto):
        study = Pareto(id=base.unused_id("pareto"), cases=Ref(study=study.id))
    with source.blamed():
        study = with_settings(study, SETTINGS, source.settings)
        study = with_settings(study, SETTINGS, {"by": by, "share": share})
        if study.cases and SPLIT in source.settings:
            study = study.edited(changed_on=parse_date(source.settings[SPLIT]))
        if not as_json:
            print_result(base, study, full=full)
            return
        counted = followed(base, study)
        assert isinstance(counted, Pareto)
        result = analyse(counted)
    for doubt in doubts(counted, result):
        notice(doubt.message)
    vital = [category.name for category in result.vital]
    print_json({"by": study.by, "unit": study.unit, **vars(result), "vital_few": vital})
