"""Past a limit the refusal is clear, and fits under a cap on memory and on processor time."""

import io
import os
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")

CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from diagnost.cli import main
main()
"""
SHEET = "xl/worksheets/sheet1.xml"


def workbook(more_rows):
    """A one-row FMEA, with these pieces of XML after its last row."""
    plain, content = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(plain) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Failure mode", "Cause", "Severity", "Occurrence", "Detection"])
        sheet.write_row(1, 0, ["Bent", "Worn die", 9, 4, 5], book.add_format({"border": 1}))
    original = zipfile.ZipFile(plain)
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in set(original.namelist()) - {SHEET}:
            archive.writestr(name, original.read(name))
        head, end, tail = original.read(SHEET).partition(b"</sheetData>")
        with archive.open(SHEET, "w", force_zip64=True) as part:
            for piece in (head, *more_rows, end, tail):
                part.write(piece)
    return content.getvalue()


def laughs():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    return f'<!DOCTYPE a [<!ENTITY e0 "ha">{entities}]><opsa-mef>&e10;</opsa-mef>'.encode()


def capped(command, path):
    arguments = [sys.executable, "-c", CAPPED, command, path, "--json"]
    threads = {"OPENBLAS_NUM_THREADS": "1"}
    return subprocess.run(arguments, capture_output=True, text=True, env=os.environ | threads)


@pytest.mark.parametrize(
    ("name", "make", "told"),
    [
        ("bomb.xlsx", lambda: workbook([b" " * 2**24] * 130), "unpack"),
        ("rows.csv", lambda: b"a,b\n" + b"1,2\n" * 20_000_000, "rows"),
        ("wide.csv", lambda: b"a," * 5_000_000 + b"\n" + b"1," * 5_000_000, "columns"),
        ("deep.json", lambda: b'{"format": 1, "studies": ' + b"[" * 10**6, "nested"),
        ("laughs.xml", laughs, "entit"),
    ],
    ids=lambda value: value if "." in str(value) and isinstance(value, str) else "",
)
def test_file_past_a_limit_is_refused(tmp_path, name, make, told):
    (tmp_path / name).write_bytes(make())
    done = capped("check", tmp_path / name)
    assert done.returncode == 2, done.stderr
    assert name in done.stderr and told in done.stderr.replace(name, "")


def test_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(8 * 2**30)
    done = capped("check", tmp_path / "huge.csv")
    assert (done.returncode, "larger than the limit" in done.stderr) == (2, True)


def test_sheet_formatted_to_the_last_row_is_an_ordinary_file(tmp_path):
    rows = (b'<row r="%d"><c r="A%d" s="1"/></row>' % (n, n) for n in range(3, 1_048_577))
    (tmp_path / "long.xlsx").write_bytes(workbook([b"".join(rows)]))
    done = capped("fmea", tmp_path / "long.xlsx")
    assert '"rpn": 180' in done.stdout, done.stderr
