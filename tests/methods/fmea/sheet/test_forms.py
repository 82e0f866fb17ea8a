# ruff: noqa: E501
"""Whole forms, laid out as the well-known templates are. Their contents are illustrative."""

from datetime import date

from diagnost.methods.fmea.model import Header

CLASSIC = """
    POTENTIAL FAILURE MODE AND EFFECTS ANALYSIS (PROCESS FMEA)
    Item:|Oil pump|||Process Responsibility:||Assembly engineering|||||FMEA Number:|P-1042
    Model Year(s)/Program(s):|2027 K4|||Key Date:||2026-05-01|||||Prepared By:|Process engineer
    Core Team:|Quality, tooling||||||||||FMEA Date (Orig.)|2026-01-12|(Rev.)|C

    Process Step / Function|Requirement|Potential Failure Mode|Potential Effect(s) of Failure|Severity|Classification|Potential Cause(s) of Failure|Current Process||||RPN|Recommended Action|Responsibility & Target Completion Date|Action Results
    |||||||Controls Prevention|Occurrence|Controls Detection|Detection||||Actions Taken & Completion Date|Severity|Occurrence|Detection|RPN
    Op 20 press the bush|Flush to 0.1 mm|Bush stands proud|Gear rubs|7|SC|Low press force|Force monitor|4|Depth gauge|5|=E8*I8*K8|Add a hard stop|Tooling 25/03/2026|Stop fitted 02/04/2026|7|2|5|70
    ||||||||||||Retrain the setters|Line lead, 30/04/2026
    ||||||Burr in the bore|Deburring|3|Visual|8|=E8*I10*K10|None
    ||Bush cracked|Pump seizes|9|CC|Bush not square||2|End test|3|=E11*I11*K11
    |||||||||||=E12*I12*K12
    Op 30 tighten the cover||Bolts loose

    |||||||||Total RPN||=SUM(L8:L11)
    Approved by:|Plant manager||Date:|2026-01-20
"""
CLASSIC_MERGES = ["A1:S1", "H6:K6", "O6:S6", *(f"{c}6:{c}7" for c in "ABCDEFGLMN")]
CLASSIC_MERGES += ["A8:A11", *(f"{c}8:{c}10" for c in "CDEF"), *(f"{c}8:{c}9" for c in "GHIJKL")]


def test_the_classic_form(xlsx, imported, fields):
    read = imported(xlsx(Form=CLASSIC, merge=CLASSIC_MERGES))
    study = read.studies[0]
    assert fields(study, "item mode cause severity occurrence detection characteristic") == [
        ("Op 20 press the bush", "Bush stands proud", "Low press force", 7, 4, 5, "SC"),
        ("Op 20 press the bush", "Bush stands proud", "Burr in the bore", 7, 3, 8, "SC"),
        ("Op 20 press the bush", "Bush cracked", "Bush not square", 9, 2, 3, "CC"),
        ("Op 30 tighten the cover", "Bolts loose", "", None, None, None, ""),
    ]
    assert fields(study, "function prevention control")[0] == (
        "Flush to 0.1 mm",
        "Force monitor",
        "Depth gauge",
    )
    first, second = study.rows[0].actions
    assert (first.text, first.owner, first.due) == ("Add a hard stop", "Tooling", date(2026, 3, 25))
    assert (first.status, first.closed, first.occurrence) == ("done", date(2026, 4, 2), 2)
    assert (second.owner, second.due, second.status) == ("Line lead", date(2026, 4, 30), "open")
    assert not study.rows[1].actions
    assert not any(row.written for row in study.rows)
    assert [row.origin for row in study.rows] == ["row 8", "row 10", "row 11", "row 13"]
    assert study.subject == "process"
    assert study.header == Header(
        system="Oil pump",
        number="P-1042",
        owner="Assembly engineering",
        team="Quality, tooling",
        date="2026-01-12",
        revision="C",
    )
    assert "Key Date: 2026-05-01" in study.note
    assert any("row 15 (totals)" in notice for notice in read.notices)


def test_the_classic_form_reads_the_same_without_its_merges(xlsx, study, fields):
    names = "item mode effect cause severity occurrence detection control actions"
    merged = study(xlsx(Form=CLASSIC, merge=CLASSIC_MERGES))
    assert fields(study(CLASSIC), names) == fields(merged, names)


def test_the_seven_step_design_form(study, fields):
    read = study("""
        Design Failure Mode and Effects Analysis (DESIGN FMEA)
        PLANNING AND PREPARATION (STEP 1)
        Company Name:|Acme||Subject:|Window lifter||DFMEA ID Number:|D-7
        Customer Name:|Acme cars||DFMEA Start Date:|2026-02-01||Design Responsibility:|Drives team
        CONTINUOUS IMPROVEMENT||STRUCTURE ANALYSIS (STEP 2)|||FUNCTION ANALYSIS (STEP 3)|||FAILURE ANALYSIS (STEP 4)||||RISK ANALYSIS (STEP 5)||||||OPTIMIZATION (STEP 6)
        Issue #|History / Change Authorization (As Applicable)|1. Next Higher Level|2. Focus Element|3. Next Lower Level or Characteristic Type|1. Next Higher Level Function and Requirement|2. Focus Element Function and Requirement|3. Next Lower Level Function and Requirement or Characteristic|1. Failure Effects (FE) to the Next Higher Level Element and/or End User|Severity (S) of FE|2. Failure Mode (FM) of the Focus Element|3. Failure Cause (FC) of the Next Lower Element or Characteristic|Current Prevention Control (PC) of FC|Occurrence (O) of FC|Current Detection Controls (DC) of FC or FM|Detection (D) of FC/FM|DFMEA AP|Filter Code (Optional)|DFMEA Preventive Action|DFMEA Detection Action|Responsible Person's Name|Target Completion Date|Status|Action Taken with Pointer to Evidence|Completion Date|Severity (S)|Occurrence (O)|Detection (D)|DFMEA AP|Remarks
        1||Lifter|Motor|Brush holder|Raise the glass|Give torque|Guide the brush|Glass stays down|6|Torque too low|Holder bends|Simulation|2|Bench test|2|L||Stiffen the holder|Hot test|Test engineer|2026-06-01|Completed|Report 12|2026-05-20|6|1|1|L|See drawing
        2||||Spring|||Press the brush||||Spring relaxes|Material rule|4|Life test|5|L
        3|||||||||||Spring corrodes||3|Salt test|3|L|||Longer salt test|Lab|2026-07-01|Decision pending
    """)
    assert fields(read, "item function effect mode cause severity occurrence detection") == [
        ("Motor", "Give torque", "Glass stays down", "Torque too low", cause, 6, o, d)
        for cause, o, d in [
            ("Holder bends", 2, 2),
            ("Spring relaxes", 4, 5),
            ("Spring corrodes", 3, 3),
        ]
    ]
    assert fields(read, "prevention control")[0] == ("Simulation", "Bench test")
    preventive, detective = read.rows[0].actions
    assert (preventive.text, preventive.status, detective.text) == (
        "Stiffen the holder",
        "done",
        "Hot test",
    )
    assert (detective.due, detective.closed) == (date(2026, 6, 1), date(2026, 5, 20))
    assert (detective.taken, detective.occurrence, detective.detection) == ("Report 12", 1, 1)
    assert [(a.text, a.status) for a in read.rows[2].actions] == [("Longer salt test", "open")]
    assert read.rows[0].extra["1. Next Higher Level"] == "Lifter"
    assert (read.subject, read.header.number, read.header.system) == (
        "design",
        "D-7",
        "Window lifter",
    )


def test_the_seven_step_process_form(study, fields):
    read = study("""
        1. Process Item System, Subsystem, Part Element or Name of Process|2. Process Step Station No. and Name of Focus Element|3. Process Work Element 4M Type|1. Function of the Process Item Function of System, Subsystem, Part Element or Process|2. Function of the Process Step and Product Characteristic|3. Function of the Process Work Element and Process Characteristic|1. Failure Effects (FE)|Severity (S) of FE|2. Failure Mode (FM) of the Process Step|3. Failure Cause (FC) of the Work Element|Current Prevention Control (PC) of FC|Occurrence (O) of FC|Current Detection Controls (DC) of FC or FM|Detection (D) of FC/FM|PFMEA AP|Special Characteristics|Prevention Action|Detection Action
        Motor line|Op 30 press|Machine|Build the motor|Seat the bearing|Reach the depth|Noise|8|Not seated|Stops early|Stroke limit|5|Force curve|2|M|SC|Position sensor
    """)
    assert fields(read, "item function mode cause prevention control characteristic") == [
        (
            "Op 30 press",
            "Seat the bearing",
            "Not seated",
            "Stops early",
            "Stroke limit",
            "Force curve",
            "SC",
        )
    ]
    assert read.rows[0].actions[0].text == "Position sensor"


def test_the_german_form_whose_measures_are_controls(study, fields):
    read = study("""
        Mögliche Fehlerfolgen|B|Möglicher Fehler|Mögliche Fehlerursachen|Vermeidungsmaßnahmen|A|Entdeckungsmaßnahmen|E|RPZ|Empfohlene Maßnahmen|Verantwortlich / Termin|Getroffene Maßnahmen|B|A|E|RPZ
        Pumpe steht|8|Welle bricht|Kerbe|Radius|3|Dauerlauf|4|96|Radius größer|Konstruktion⏎03.04.2026|Zeichnung geändert|8|2|4|64
    """)
    assert fields(read, "mode severity occurrence detection prevention control") == [
        ("Welle bricht", 8, 3, 4, "Radius", "Dauerlauf")
    ]
    (action,) = read.rows[0].actions
    assert (action.owner, action.due, action.occurrence) == ("Konstruktion", date(2026, 4, 3), 2)


def test_the_six_sigma_form(study, fields):
    read = study("""
        Process/Product Name:|Invoicing||Prepared by:|Belt|Page 1 of 1
        Process Step/Input|Potential Failure Mode|Potential Failure Effects|SEVERITY (1 - 10)|Potential Causes|OCCURRENCE (1 - 10)|Current Controls|DETECTION (1 - 10)|RPN|Action Recommended|Resp.|Actions Taken|pSEV|pOCC|pDET|pRPN
        What is the step?|In what ways could it go wrong?|What is the impact?||What causes it?||What controls exist?|||What should be done?|Who does it?|What was done?
        Enter order|Wrong price|Credit note|5|Old list|6|Spot check|7|210|Lock the list|Sales||||| 0
        ||||||||0|||||||0
    """)
    assert fields(read, "item mode severity occurrence detection") == [
        ("Enter order", "Wrong price", 5, 6, 7)
    ]
    assert (read.rows[0].actions[0].owner, read.header.system) == ("Sales", "Invoicing")


def test_a_fmeca_keeps_its_classes_as_text_and_its_rates_as_extras(study, fields):
    read = study("""
        ID No.|Item / Functional Identification|Function|Failure Modes and Causes|Mission Phase|Failure Effects|||Failure Detection Method|Compensating Provisions|Severity Class|Failure Effect Probability (β)|Failure Mode Ratio (α)|Failure Rate (λp)|Remarks
        |||||Local Effects|Next Higher Level|End Effects
        1.1|Relay|Switch the pump|Stuck open|Cruise|No current|Pump off|Engine starves|Lamp|Second pump|II|0.5|0.55|1.2e-6
        1.2|||Stuck closed|Cruise|Current stays|Pump runs|Battery drains|Lamp|Breaker|III|1|0.26|1.2e-6
    """)
    assert fields(read, "item mode effect control severity occurrence") == [
        ("Relay", "Stuck open", "Engine starves", "Lamp", None, None),
        ("Relay", "Stuck closed", "Battery drains", "Lamp", None, None),
    ]
    assert read.rows[0].written["severity"].text == "II"
    assert read.rows[0].extra["Local Effects"] == "No current"
    assert read.rows[0].extra["Failure Mode Ratio (α)"] == "0.55"


def test_a_markdown_page(study, fields):
    page = b"""# Pump\n\n| Score | Meaning |\n|---|---|\n| 1 | Fine |\n| 10 | Awful |\n\n## Risks\n
| # | Failure mode | Effect | S/O/D | RPN | Mitigation |\n|---|---|---|--:|--:|---|
| F1 | `Seal` leaks | Oil \\| mist | 8/3/4 | **96** | Harder lip |\n| F2 | Breaks | Stops | 9/2/6 | 108 | |
"""
    assert fields(study(page), "mode effect severity occurrence detection written origin") == [
        ("Seal leaks", "Oil | mist", 8, 3, 4, {}, "row 12"),
        ("Breaks", "Stops", 9, 2, 6, {}, "row 13"),
    ]
