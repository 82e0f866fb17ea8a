"""What keeps a hard formula from taking all the memory, or from overflowing the stack."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

NODE_LIMIT = 3_000_000
STEPS_PER_NODE = 3
"""Work that makes few nodes must end too: so many steps are allowed for each node of the limit."""
BULK_STEPS_PER_NODE = 4
"""More, since in bulk one round does not remember the answers of another."""
AUDIT_EVERY = 2048
"""Steps between two looks at the limits."""
KEY = 2_654_435_761
"""`a * KEY + b` names a pair of nodes. It takes less memory than a tuple, and hashes well."""


class TooLarge(Exception):
    """A diagram has outgrown its limit."""


_lock = threading.Lock()
_usual: list[int] = []


@contextmanager
def stack_room(frames: int) -> Iterator[None]:
    """Allow so many more nested calls. Since Python 3.11 they take heap, not the C stack."""
    with _lock:
        _usual.append(_usual[0] if _usual else sys.getrecursionlimit())
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _usual[0] + frames))
    try:
        yield
    finally:
        with _lock:
            usual = _usual.pop()
            if not _usual:
                sys.setrecursionlimit(usual)
