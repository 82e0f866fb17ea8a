"""The marks on a cause, as people type them."""

from diagnost.errors import InputError
from diagnost.methods.ishikawa.model import STATUSES, Status
from diagnost.methods.sheets.words import keys_of
from diagnost.tables.values import yes_or_no
from diagnost.tables.words import word_key


def dominance_of(text: str) -> bool:
    text = text.strip()
    answer = text not in ("", "-", "–") and (
        text.lower() in ("*", "!", "dominant") or yes_or_no(text)
    )
    if answer is None:
        raise InputError(f'"{text}" is neither yes nor no.', advice="Write yes, or leave it empty.")
    return answer


def status_of(text: str) -> Status:
    key = word_key(text)
    for status in STATUSES:
        if status.startswith(key) or key in keys_of("ishikawa", "status", status):
            return status
    raise InputError(f'"{text}" is not a status.', advice="Write open, confirmed or ruled out.")
