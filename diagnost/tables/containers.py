"""The formats that are not text: which one this is, and what to say when it cannot be read."""

import io
import zipfile

from diagnost.errors import InputError
from diagnost.tables import limits
from diagnost.tables.cells import Workbook

_ZIP = b"PK\x03\x04"
_COMPOUND = b"\xd0\xcf\x11\xe0"
_SAVE_AS = "Save the table as xlsx or csv."
_OTHER_FILES = {b"%PDF-": "a PDF file", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture"}
_OTHER_ARCHIVES = {
    "xl/workbook.bin": "an Excel binary workbook (xlsb)",
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "index/document.iwa": "a Numbers document",
}


def read_container(content: bytes, name: str) -> Workbook | None:
    """None if the content is no container, and so should be text."""
    for start, what in _OTHER_FILES.items():
        if content.startswith(start):
            raise InputError(f"this is {what}, not a spreadsheet.", advice=_SAVE_AS)
    is_flat_ods = content.startswith(b"<?xml") and b"<office:document " in content[:500]
    if not (content.startswith((_ZIP, _COMPOUND)) or is_flat_ods):
        return None
    try:
        if is_flat_ods:
            from diagnost.tables.ods import read_ods

            return read_ods(io.BytesIO(content), name)
        return _archive(content, name) if content.startswith(_ZIP) else _compound(content, name)
    except (InputError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    # Damaged bytes fail inside the libraries in every way, and a Rust panic is no Exception.
    except BaseException as error:
        if "is encrypted" in str(error):
            raise _encrypted() from None
        raise InputError(
            "the workbook is damaged, or has been cut short.",
            advice="Copy it again, or open it in a spreadsheet program and save it anew.",
        ) from error


def _encrypted() -> InputError:
    return InputError(
        "the workbook is encrypted with a password.",
        advice="Open it in a spreadsheet program and save a copy without the password.",
    )


def _compound(content: bytes, name: str) -> Workbook:
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise _encrypted()
    from diagnost.tables.xls import read_xls

    return read_xls(content, name)


def _archive(content: bytes, name: str) -> Workbook:
    archive = zipfile.ZipFile(io.BytesIO(content))
    unpacked = sum(info.file_size for info in archive.infolist())
    limits.within_limit(unpacked, limits.UNPACKED_BYTES, "bytes when unpacked")
    members = {member.lower().replace("\\", "/"): member for member in archive.namelist()}
    if "xl/workbook.xml" in members:
        from diagnost.tables.xlsx import read_xlsx

        return read_xlsx(archive, content, name)
    if manifest := members.get("meta-inf/manifest.xml"):
        with archive.open(manifest) as listing:
            if b"encryption-data" in listing.read(1_000_000):
                raise _encrypted()
    if "content.xml" in members:
        from diagnost.tables.ods import read_ods

        return read_ods(archive.open(members["content.xml"]), name)
    what = next((what for member, what in _OTHER_ARCHIVES.items() if member in members), None)
    raise InputError(f"this is {what or 'a zip archive'}, which cannot be read.", advice=_SAVE_AS)
