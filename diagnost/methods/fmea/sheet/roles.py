"""What a column of an FMEA sheet can be."""

from diagnost.errors import InputError

ROLES = {
    "item": "Item",
    "function": "Function",
    "mode": "Failure mode",
    "effect": "Effect",
    "severity": "Severity",
    "characteristic": "Class",
    "cause": "Cause",
    "prevention": "Prevention control",
    "occurrence": "Occurrence",
    "control": "Detection control",
    "detection": "Detection",
    "rpn": "RPN",
    "action": "Recommended action",
    "owner": "Owner",
    "due": "Due date",
    "status": "Status",
    "taken": "Action taken",
    "closed": "Completion date",
    "revised_severity": "Revised severity",
    "revised_occurrence": "Revised occurrence",
    "revised_detection": "Revised detection",
    "revised_rpn": "Revised RPN",
    "reason": "Reason for no action",
    "ratings": "S/O/D in one cell",
}

STORY = ("item", "function", "mode", "effect", "cause")
"""The roles that say what a row is about."""
RATINGS = ("severity", "occurrence", "detection")
REVISED = tuple(f"revised_{aspect}" for aspect in RATINGS)
FIGURES = (*RATINGS, "rpn", *REVISED, "revised_rpn")
REPEATABLE = ("action", "taken")
"""A sheet may have a column each for preventive and detective actions."""
MOST_REPEATS = 4


class AmbiguousColumns(InputError):
    """Only the user can say which column is which."""
