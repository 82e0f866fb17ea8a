"""The steps of a factorial on the shared screen."""

from diagnost.methods.editor import GridColumn, GridSpec, Step
from diagnost.methods.experiment.model import Factor, level_text
from diagnost.methods.experiment.steps import shared_steps
from diagnost.methods.experiment.words import typed_level
from diagnost.methods.factorial.equation_view import outlook
from diagnost.methods.factorial.model import Factorial
from diagnost.methods.factorial.prediction import coded
from diagnost.methods.factorial.sheet import typed_aim
from diagnost.methods.forms.settings import Setting, Sort

_AIM = Setting("aim", "aim", "Aim", "max, min, or a target value.", Sort(typed_aim, level_text))
_COLUMNS = (
    GridColumn("Factor", 28, editable=False),
    GridColumn("Setting", 10, True, "In real units. Left empty, the factor is midway."),
    GridColumn("Levels tried", 20, editable=False),
)


def steps(study: Factorial) -> list[Step[Factorial]]:
    return [
        *shared_steps(study),
        Step("Result", "Read which terms matter, and whether the model passes its checks."),
        Step(
            "Predict",
            "State an aim for the best corner; type settings for a prediction.",
            form=[_AIM.field(study)],
            grid=_settings(study),
            result=lambda: outlook(study),
        ),
    ]


def with_setting(study: Factorial, factor: Factor, typed: str) -> Factorial:
    settings = {f.id: study.predict_at.get(f.id) for f in study.factors}
    settings[factor.id] = level = typed_level(typed)
    if level is not None:
        coded(factor, level)
    return study.edited(predict_at={key: at for key, at in settings.items() if at is not None})


def _settings(study: Factorial) -> GridSpec[Factorial]:
    def text(row: int, column: int) -> str:
        factor = study.factors[row]
        tried = f"{level_text(factor.real(-1))}, {factor.setting(1)}"
        return (factor.caption(), level_text(study.predict_at.get(factor.id)), tried)[column]

    def edit(row: int, column: int, typed: str) -> Factorial:
        return with_setting(study, study.factors[row], typed)

    return GridSpec(_COLUMNS, len(study.factors), text, edit)
