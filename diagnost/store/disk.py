"""Reading and writing files: whole or not at all, and with errors that a user can act on."""

import contextlib
import errno
import glob
import os
import stat
from pathlib import Path

from diagnost.errors import InputError

LARGEST_FILE = 500 * 2**20

_ADVICE = {
    errno.ENOENT: "Check the name and the folder.",
    errno.ENOSPC: "Free some space, or save to another disk.",
    errno.EDQUOT: "Free some space, or save to another disk.",
    errno.EACCES: "Check its permissions, close it in other programs, or use another folder.",
    errno.EROFS: "Use another folder.",
    errno.EISDIR: "Name a file, not a folder.",
}


def disk_error(verb: str, path: Path, error: OSError) -> InputError:
    cause = (error.strerror or str(error)).lower()
    advice = _ADVICE.get(error.errno or 0, "")
    return InputError(f"cannot {verb} it: {cause}.", where=str(path), advice=advice)


def read_file(path: Path) -> bytes:
    try:
        if path.stat().st_size <= LARGEST_FILE:
            with path.open("rb") as file:
                # A pipe has no size to ask for.
                content = file.read() if path.is_file() else file.read(LARGEST_FILE + 1)
            if len(content) <= LARGEST_FILE:
                return content
    except OSError as error:
        raise disk_error("read", path, error) from None
    raise InputError(
        f"the file is larger than the limit of {LARGEST_FILE // 2**20} MB.",
        where=str(path),
        advice="Split it, or keep only the sheet that you need.",
    )


def write_file(path: Path, content: bytes) -> None:
    """Replace the file in one step, keeping its permissions and following a symlink."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise disk_error("write", path, error) from None


def remove_drafts(target: Path) -> None:
    """Clear up after a program that was killed while saving. Call it with the file's lock held."""
    pattern = f".{glob.escape(target.name[:100])}.{'[0-9a-f]' * 8}.tmp"
    with contextlib.suppress(OSError):
        for draft in target.parent.glob(pattern):
            draft.unlink()


def _replace(target: Path, content: bytes) -> None:
    before = target.stat() if target.exists() else None
    # Renaming over a read-only file would succeed, against its owner's wish.
    if before and not (before.st_mode & 0o222 and os.access(target, os.W_OK)):
        raise PermissionError(errno.EACCES, "The file is read-only")
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            if before:
                _keep_access(draft, before)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
    _sync_folder(target.parent)


def _keep_access(draft: Path, before: os.stat_result) -> None:
    # Network drives and memory sticks may know neither owners nor modes.
    if hasattr(os, "chown"):
        for owner in (before.st_uid, -1):
            with contextlib.suppress(OSError):
                os.chown(draft, owner, before.st_gid)
                break
    with contextlib.suppress(OSError):
        draft.chmod(stat.S_IMODE(before.st_mode))


def _sync_folder(folder: Path) -> None:
    """Make the rename survive a power cut. Windows cannot open a folder, and need not."""
    with contextlib.suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
