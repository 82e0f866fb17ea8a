import pytest


@pytest.fixture
def wear(cli, tmp_path):
    """Run `wear --json` on a sheet whose rows are separated by " / "."""

    def run(text, *flags, as_json=True):
        path = tmp_path / "readings.csv"
        path.write_text(text.replace(" / ", "\n") + "\n", encoding="utf-8")
        return cli("wear", path, *flags, *(["--json"] if as_json else []))

    return run
