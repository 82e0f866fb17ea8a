import io
import shutil
import subprocess
from datetime import date

import pytest

from diagnost.methods.diagnosis.model import Case
from diagnost.methods.diagnosis.service import service_report
from diagnost.report.page import render_page
from diagnost.resources import examples
from diagnost.store.parsing import parse_base


@pytest.fixture
def pump():
    return parse_base(examples()["centrifugal-pump"].read_bytes(), "pump").find("diagnosis")


def test_a_case_does_not_vouch_for_itself(pump):
    case = Case(id="c", machine="../P 1", diagnosis="gasket", answers={"strainer": 0.4})
    report = service_report(pump.edited(cases=[case]), case)
    # 0.08 × 0.96 against 0.08 × 0.06 + 0.04 × 0.08 + 0.80 × 0.02.
    assert "Blocked suction strainer (76%)" in str(report.blocks)
    assert (report.blocks[0].text, report.stem) == (
        "Found: Leaking casing gasket.",
        "service-P-1-c",
    )


@pytest.mark.parametrize("checks", [12, 28])
def test_it_prints_on_one_page(pump, checks, tmp_path):
    from pypdf import PdfReader

    if not (browser := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    answers = {sign.id: max(sign.levels, key=len) for sign in pump.signs[-checks:]}
    note = "The strainer was full of scale, and the gauge after it was stuck. " * 4
    case = Case(id="c", machine="P-1", diagnosis="low-npsh", answers=answers, note=note)
    report = service_report(pump.edited(cases=[case]), case)
    page, pdf = tmp_path / "page.html", tmp_path / "page.pdf"
    html = render_page(report.title, report.blocks, product="Pump", today=date(2026, 1, 1))
    page.write_text(html, encoding="utf-8")
    flags = ["--headless", "--no-sandbox", f"--user-data-dir={tmp_path}", f"--print-to-pdf={pdf}"]
    subprocess.run([browser, *flags, page.as_uri()], check=True, capture_output=True, timeout=120)
    (sheet,) = PdfReader(io.BytesIO(pdf.read_bytes())).pages
    assert "Accepted by" in sheet.extract_text()
