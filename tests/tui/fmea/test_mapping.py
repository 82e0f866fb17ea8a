SHEET = """Failure mode,Cause,Rating,Rating,Rating
Leaks,Wear,3,8,5
Cracks,Frost,2,9,4
"""


async def reach_mapping(user):
    if "What does sheet.csv hold?" in user.sees:
        await user.type("FMEA\n")
    assert "Which column is which?" in user.sees


async def test_columns_in_doubt_are_asked_with_a_preview(ui, tmp_path):
    path = tmp_path / "sheet.csv"
    path.write_text(SHEET)
    async with ui(path) as user:
        await reach_mapping(user)
        await user.type("Occ\nSev\n", "enter")
        await user.type("detection", "down", "enter")
        assert "2 rows, 2 fully rated" in user.sees
        await user.press("f4", "escape")
        ratings = [(row.severity, row.occurrence, row.detection) for row in user.study.rows]
        assert ratings == [(8, 3, 5), (9, 2, 4)]


async def test_backing_out_opens_nothing(ui, tmp_path):
    path = tmp_path / "sheet.csv"
    path.write_text(SHEET)
    async with ui(path) as user:
        await reach_mapping(user)
        await user.press("escape")
        assert user.app.session is None
