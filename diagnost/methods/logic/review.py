"""What deserves a look in a logic model."""

from datetime import date

from diagnost.methods.findings import Finding
from diagnost.methods.logic.analysis import fault_table
from diagnost.methods.logic.model import LogicModel
from diagnost.methods.logic.slips import likely_slips
from diagnost.methods.logic.summary import names, why_alike


def review(study: LogicModel, today: date) -> list[Finding]:
    table = fault_table(study)
    fed = {each for block in table.blocks for each in block.inputs}
    unseen = "No test can see its fault."
    loose = "It neither feeds nor is fed by any other block."
    return [
        *(Finding("warning", "likely-slip", b.caption(), q, b.id) for b, q in likely_slips(study)),
        *(Finding("warning", "undetectable", b.caption(), unseen, b.id) for b in table.undetected),
        *(
            Finding("note", "look-alike", names(f.blocks, 5), why_alike(f), f.blocks[0].id)
            for f in table.alike
        ),
        *(
            Finding("note", "unconnected", block.caption(), loose, block.id)
            for block in table.blocks
            if len(table.blocks) > 1 and not block.inputs and block.id not in fed
        ),
    ]
