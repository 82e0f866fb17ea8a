from diagnost.cli.app import Full, Json, file_command
from diagnost.cli.inputs import Input
from diagnost.cli.output import print_json, print_result


@file_command("logic")
def logic(source: Input, as_json: Json = False, full: Full = False) -> None:
    """Find the fault table and the cheapest test points of a logic model."""
    from diagnost.methods.logic.analysis import detecting_tests, fault_table, locating_tests
    from diagnost.methods.logic.model import LogicModel

    base, study = source.study(LogicModel)
    with source.blamed():
        if not as_json:
            print_result(base, study, full=full)
            return
        table = fault_table(study)
        detect, locate = detecting_tests(table), locating_tests(table)

    def names(bits: int) -> list[str]:
        return [block.caption() for block in table.among(bits)]

    rows = zip(table.blocks, table.reach, strict=True)
    print_json(
        {
            "detect": {"tests": names(detect), "cost": table.cost(detect)},
            "locate": {"tests": names(locate), "cost": table.cost(locate)},
            "fault_table": {b.caption(): names(reach & table.testable) for b, reach in rows},
            "indistinguishable": [[b.caption() for b in fault.blocks] for fault in table.alike],
            "undetectable": [block.caption() for block in table.undetected],
        }
    )
