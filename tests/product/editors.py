"""Real processes that edit a knowledge base and meet a bad end. Run by test_nothing_lost.py."""

import json
import os
import random
import resource
import signal
import sys
import time
from pathlib import Path

from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.stored import new_id
from diagnost.store import autosave
from diagnost.store.model import KnowledgeBase
from diagnost.store.session import Session

NOBODY = 65534
AT_ONCE = 8


def fresh(path):
    session = Session(KnowledgeBase(studies=[Fmea(id="f")]), path)
    add_row(session)
    session.save()
    return session


def add_row(session):
    study = session.base.studies[0]
    session.apply(study.edited(rows=(*study.rows, Row(id=new_id("r"), cause="Worn die"))))


def rows_in(path):
    return len(Session.open(path).base.studies[0].rows)


def edit_for_ever(path, pipe, eager):
    if eager:
        # Saving all the time, so that many kills land in the middle of a save.
        autosave.DELAY_SECONDS = 0
    session = Session.open(path)
    while True:
        add_row(session)
        os.write(pipe, f"{time.monotonic()}\n".encode())
        time.sleep(0.02)


def killed(folder, rounds):
    """For each kill: the rows in the file, and the rows that were over a second old."""
    chance, results = random.Random(1), []
    for first in range(0, int(rounds), AT_ONCE):
        running = []
        for number in range(first, first + AT_ONCE):
            path = folder / f"{number}.json"
            fresh(path)
            reading, writing = os.pipe()
            if (child := os.fork()) == 0:
                edit_for_ever(path, writing, eager=number % 2)
            os.close(writing)
            running.append((time.monotonic() + chance.uniform(0.05, 1.8), child, reading, path))
        dead = []
        for due, child, reading, path in sorted(running):
            time.sleep(max(0, due - time.monotonic()))
            dead.append((time.monotonic(), reading, path))
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
        for moment, reading, path in dead:
            with os.fdopen(reading) as edits:
                old = sum(float(line) < moment - 1 for line in edits)
            results.append((rows_in(path) - 1, old))
    return results


def refused(session):
    add_row(session)
    trouble, rescue = session.close(), session.autosave.rescue
    return {"trouble": trouble, "file": rows_in(session.path), "rescue": rescue and rows_in(rescue)}


def no_room(folder):
    session = fresh(folder / "a.json")
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    outcome = refused(session)
    resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    # Nobody asks again: autosave does so by itself.
    autosave.RETRY_SECONDS = 0.1
    session.autosave.want(session.base)
    while session.autosave.pending:
        time.sleep(0.05)
    return outcome | {"later": rows_in(session.path)}


def read_only_folder(folder):
    folder.chmod(0o777)
    (folder / "plant").mkdir()
    os.environ["DIAGNOST_HOME"] = str(folder / "state")
    session = fresh(folder / "plant" / "a.json")
    (folder / "plant").chmod(0o555)
    if os.geteuid() == 0:
        os.seteuid(NOBODY)
    try:
        return refused(session)
    finally:
        os.seteuid(os.getuid())
        (folder / "plant").chmod(0o755)


def rivals(folder, edits):
    """Two programs add rows to one file as fast as they can, and merge whenever they are told."""
    path = folder / "a.json"
    fresh(path)
    children = []
    for _ in range(2):
        if (child := os.fork()) == 0:
            session = Session.open(path)
            for _ in range(int(edits)):
                add_row(session)
                while session.close():
                    try:
                        session.merge_with_disk()
                    except autosave.ChangedOnDisk:
                        continue
            os._exit(0)
        children.append(child)
    codes = [os.waitpid(child, 0)[1] for child in children]
    return {"codes": codes, "rows": rows_in(path) - 1}


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](Path(sys.argv[2]), *sys.argv[3:])))
