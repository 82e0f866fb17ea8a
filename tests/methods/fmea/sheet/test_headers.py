# ruff: noqa: E501
import pytest

from diagnost.methods.fmea import sheet

RECORDS = """
Seal|Leaks|Oil on the floor|Worn lip|8|3|4|96|Fit a harder lip
Shaft|Breaks|Pump stops|Fatigue crack|9|2|6|108|Add a fillet
"""
NO_PRODUCT = RECORDS.replace("|96|", "||").replace("|108|", "||")
EXPECTED = [
    ("Seal", "Leaks", "Oil on the floor", "Worn lip", 8, 3, 4),
    ("Shaft", "Breaks", "Pump stops", "Fatigue crack", 9, 2, 6),
]
NAMES = "item mode effect cause severity occurrence detection"

HEADERS = {
    "English": "Item|Potential Failure Mode|Potential Effect(s) of Failure|Potential Cause(s)/Mechanism(s) of Failure|Severity|Occurrence|Detection|RPN|Recommended Action(s)",
    "abbreviated": "Part|Fail. mode|Effects|Causes|SEV|OCC|DET|R.P.N.|Rec. action",
    "letters": "Component|Mode|Effect|Cause|S|O|D|RPN|Action",
    "letters with scale": "Component|Failure|Impact|Root cause|S (1-10)|P (1-10)|D (1-10)|S×P×D|Mitigation",
    "CamelCase": "ProcessStep|FailureMode|FailureEffect|FailureCause|SeverityRating|OccurrenceRating|DetectionRating|RPN|RecommendedAction",
    "snake case": "item_name|failure_mode|effect_of_failure|cause_of_failure|severity|likelihood|detectability|rpn|action",
    "run together": "component|failuremode|failureeffect|failurecause|severity|occurrence|detection|rpn|recommendedaction",
    "misspelt": "Compnent|Potental Faliure Mode|Efect|Cuase|Serverity|Occurance|Dectection|RPN|Reccomended Actoin",
    "spelt downwards": "Item|Failure⏎Mode|Effect|Cause|S⏎e⏎v|O⏎c⏎c⏎u⏎r|D⏎e⏎t⏎e⏎c|R.⏎P.⏎N.|Action",
    "hyphenated": "Item|Failure mode|Effect|Cause|Seve-⏎rity|Oc-⏎currence|De-⏎tection|RPN|Action",
    "hospital": "Steps in the Process|Failure Mode|Failure Effects|Failure Causes|Severity (1-10)|Likelihood of Occurrence (1-10)|Likelihood of Detection (1-10)|Risk Profile Number (RPN)|Actions to Reduce Occurrence of Failure",
    "questions": "Which step?|What could go wrong?|What is the impact?|Why would it happen?|How severe is it?|How often does it happen?|How easy is it to detect?|Risk score|What action will we take?",
    "explained": "Item|Failure mode|Effect (what the user sees of the failure mode)|Cause|Severity: how bad is it if it occurs?|Occurrence: how likely before it is detected?|Detection: the chance of finding a severe effect|RPN|Mitigation / status",
    "rated by subject": "Part|Failure|Effects|Causes|Effect rating|Cause rating|Control rating|RPN|Action & owner",
    "German": "Bauteil|Möglicher Fehler|Mögliche Fehlerfolgen|Mögliche Fehlerursachen|Bedeutung|Auftretenswahrscheinlichkeit|Entdeckungswahrscheinlichkeit|RPZ|Empfohlene Abstellmaßnahmen",
    "German letters": "Systemelement|Fehlerart|Fehlerfolge|Fehlerursache|B|A|E|RPZ|Maßnahmen",
    "French": "Élément|Mode de défaillance|Effet de la défaillance|Cause de la défaillance|Gravité|Fréquence|Non-détection|Criticité|Actions correctives",
    "French letters": "Composant|Défaillance|Effets|Causes|G|F|D|C|Action envisagée",
    "Spanish": "Elemento|Modo de falla potencial|Efecto potencial de la falla|Causa potencial|Severidad|Ocurrencia|Detección|NPR|Acciones recomendadas",
    "Portuguese": "Etapa do processo|Modo de falha|Efeitos da falha|Causas da falha|Severidade|Ocorrência|Deteção|NPR|Ações recomendadas",
    "Italian": "Componente|Modo di guasto|Effetti del guasto|Cause del guasto|Gravità|Probabilità|Rilevabilità|IPR|Azioni raccomandate",
    "Italian letters": "Componente|Modalità di guasto|Effetto|Causa|G|P|R|IPR|Azioni correttive",
    "Russian": "Элемент|Вид потенциального отказа|Последствие потенциального отказа|Потенциальная причина|Значимость|Возникновение|Обнаружение|ПЧР|Рекомендуемые действия",
    "Russian points": "Узел|Вид дефекта|Последствия дефекта|Причина дефекта|Балл S|Балл О|Балл D|ПЧР|Мероприятия",
    "Ukrainian": "Елемент|Вид відмови|Наслідки відмови|Причина відмови|Значущість|Ймовірність виникнення|Ймовірність виявлення|ПЧР|Рекомендовані дії",
    "Bulgarian": "Елемент|Вид на отказа|Последствия от отказа|Причини за отказа|Тежест|Вероятност за поява|Вероятност за откриване|Рисково число|Препоръчани мерки",
    "Chinese": "项目|潜在失效模式|潜在失效后果|潜在失效起因/机理|严重度|频度|探测度|风险顺序数|建议措施",
    "traditional Chinese": "項目|潛在失效模式|潛在失效影響|潛在失效原因|嚴重度|發生度|偵測度|風險優先數|建議措施",
    "Japanese": "部品|故障モード|故障の影響|故障の原因|影響度|発生度|検出度|危険優先度|対策",
    "Korean": "부품|고장형태|고장 영향|고장 원인|심각도|발생도|검출도|위험우선순위|권고 조치",
}


@pytest.mark.parametrize("name", HEADERS)
def test_headers_alone_give_the_roles(name, study, fields, workbook):
    read = study(HEADERS[name] + NO_PRODUCT)
    assert fields(read, NAMES) == EXPECTED
    assert [row.actions[0].text for row in read.rows] == ["Fit a harder lip", "Add a fillet"]
    assert sheet.recognizes(workbook(HEADERS[name] + NO_PRODUCT))


@pytest.mark.parametrize("name", HEADERS)
def test_a_title_block_changes_nothing(name, study, fields):
    title = "Acme pumps\nItem:|Pump|||Prepared by:|Quality\n\n"
    read = study(title + HEADERS[name] + RECORDS)
    assert fields(read, NAMES) == EXPECTED
    assert not any(row.extra for row in read.rows)


TALL = {
    "split words": "|Potential|Potential|Potential|||||Recommended\nItem|Failure|Effects of|Causes of|Sev|Occ|Det|RPN|Actions\n|Mode|Failure|Failure",
    "a letter a row": "Item|Failure mode|Effect|Cause|S|O|D|R|Action\n||||E|C|E|P\n||||V|C|T|N",
    "group above": "Item|Failure|||Current ratings||||Action\n|Mode|Effect|Cause|S|O|D|RPN",
    "five staggered": "Item\n|Failure mode|||Severity\n||Effect|||Occurrence\n|||Cause|||Detection\n|||||||RPN|Action",
    "scale under": "Item|Failure mode|Effect|Cause|Severity|Occurrence|Detection|RPN|Action\n||||(1-10)|(1-10)|(1-10)|S x O x D",
    "numbered": "Item|Failure mode|Effect|Cause|Severity|Occurrence|Detection|RPN|Action\n1|2|3|4|5|6|7|8|9",
    "guidance": "Item|Failure mode|Effect|Cause|SEV|OCC|DET|RPN|Action\nWhat is the part?|In what ways does it go wrong?|What is the impact?|What makes it go wrong?|How bad?|How often?|How well seen?||What will be done?",
    "instructions": "Item|Failure mode|Effect|Cause|SEV|OCC|DET|RPN|Action\nName the part|Describe how it could fail|Describe what the customer sees|List each cause|Rate from 1 to 10|Rate from 1 to 10|Rate from 1 to 10|Multiply the three|List what to do",
    "two languages": "Bauteil|Fehlerart|Fehlerfolge|Ursache|Bedeutung|Auftreten|Entdeckung|RPZ|Maßnahme\nItem|Failure mode|Effect|Cause|Severity|Occurrence|Detection|RPN|Action",
    "gap inside": "Item|Failure mode|Effect|Cause|Ratings||||Action\n\n||||Severity|Occurrence|Detection|RPN",
    "legend above": "Rating|Severity|Occurrence|Detection\n1|Unnoticed|Never seen|Always found\n10|Injury|Every day|Never found\n\nItem|Failure mode|Effect|Cause|S|O|D|RPN|Action",
}


@pytest.mark.parametrize("name", TALL)
def test_a_header_may_span_rows(name, study, fields):
    read = study(TALL[name] + NO_PRODUCT)
    assert fields(read, NAMES) == EXPECTED
    assert read.rows[0].actions[0].text == "Fit a harder lip"


def test_the_product_finds_ratings_whose_headers_say_nothing(imported, fields):
    read = imported("Item|Failure mode|Effect|Cause|x1|x2|x3|y|Action" + RECORDS)
    assert fields(read.studies[0], NAMES) == EXPECTED
    assert any("multiply to column H" in notice for notice in read.notices)


def test_the_product_outweighs_a_look_alike_header(study, fields):
    read = study("""
        Failure mode|Severity|Frequency of use|Occ|Detection|RPN
        Leaks|8|9|3|4|96
        Breaks|9|7|2|6|108
    """)
    assert fields(read, "severity occurrence detection") == [(8, 3, 4), (9, 2, 6)]


def test_a_language_we_lack_is_read_by_its_product_and_says_so(imported, fields):
    read = imported("Osa|Vikatila|Vaikutus|Syy|Vakavuus|Yleisyys|Havaittavuus|Luku|Toimi" + RECORDS)
    assert fields(read.studies[0], "severity occurrence detection") == [(8, 3, 4), (9, 2, 6)]
    assert read.studies[0].rows[0].mode == "Leaks"
    assert any("--map" in notice for notice in read.notices)


@pytest.mark.parametrize(
    "table",
    [
        "Defect|Count|Cost\nScratch|3|4\nDent|7|2",
        "Unit|Hours|Failure mode\nA|120|Bearing\nB|340|Seal",
        "Effect|Category|Cause\nLeak|Machine|Worn seal\nLeak|Method|Low torque",
        "Factor|Expert 1|Expert 2|Expert 3\nHeat|1|2|1\nLoad|2|1|3\nOil|3|3|2",
        "Diagnosis|Prior|Action|Noise\nWorn bearing|0.2|Replace it|0.9\nLeak|0.1|Reseal|0.2",
        "Component|Failure rate|Repair time\nPump|0.001|4\nValve|0.002|2",
        "A|B|C|Yield\n1|2|3|50\n2|1|4|61\n3|3|1|47",
        "Part|Length|Width|Height|Volume\nBox|2|3|4|24\nTray|5|2|1|10\nBin|3|3|3|27\nLid|4|4|1|16",
        "Rating|Severity|Occurrence|Detection\n1|None|Never|Sure\n2|Some|Rare|Likely\n3|Bad|Often|Never",
    ],
)
def test_other_tables_are_not_recognized(table, workbook):
    assert not sheet.recognizes(workbook(table))


def test_the_header_swallows_neither_a_title_line_nor_an_unrated_first_row(study, fields):
    read = study("""
        Process|Assembly|||Owner|Design
        Item|Failure mode|Effect|Cause|S|O|D
        Control unit|Failure|System failure|Design error
        Seal|Leaks|Oil on the floor|Worn lip|8|3|4
    """)
    assert fields(read, "item severity") == [("Control unit", None), ("Seal", 8)]
    assert (read.header.system, read.header.owner) == ("Assembly", "Design")
