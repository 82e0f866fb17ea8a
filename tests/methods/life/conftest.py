import pytest


@pytest.fixture
def life(cli, tmp_path):
    """Run `life --json` on a sheet whose rows are separated by " / "."""

    def run(text, *flags, as_json=True):
        path = tmp_path / "ages.csv"
        path.write_text(text.replace(" / ", "\n") + "\n", encoding="utf-8")
        return cli("life", path, *flags, *(["--json"] if as_json else []))

    return run
