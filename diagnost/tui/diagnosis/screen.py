"""At the machine: what is seen, one check at a time, the remedy, and the case."""

from collections.abc import Awaitable, Callable
from dataclasses import replace
from typing import Any, ClassVar, cast

from textual import events
from textual.app import App, ComposeResult
from textual.binding import BindingType
from textual.content import Content

from diagnost.document.blocks import Block
from diagnost.document.phrases import counted, figure
from diagnost.errors import InputError
from diagnost.links.linked import followed
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.model import Case, DiagnosisStudy, Sign
from diagnost.methods.diagnosis.review import ready
from diagnost.methods.diagnosis.service import service_report
from diagnost.store.model import KnowledgeBase
from diagnost.store.unfinished import Given, Unfinished, keep_unfinished, unfinished
from diagnost.tui.diagnosis import cards, picking
from diagnost.tui.diagnosis.choices import choices_of
from diagnost.tui.diagnosis.keys import ACTIONS, HELP, KEYS, PHASES
from diagnost.tui.diagnosis.panes import Panes
from diagnost.tui.diagnosis.reading import TypedReading
from diagnost.tui.diagnosis.standing import explanation
from diagnost.tui.diagnosis.visit import Advice, Phase, Trail, Visit, advise
from diagnost.tui.dialogs import Reading
from diagnost.tui.study_screen import StudyScreen

_MOVES = {"up": -1, "down": 1, "pageup": -10, "pagedown": 10, "home": -(10**6), "end": 10**6}


class DiagnoseScreen(StudyScreen):
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]

    def __init__(self, study_id: str) -> None:
        super().__init__(study_id)
        self._panes = Panes()
        self._trail = Trail()
        self._built_from: KnowledgeBase | None = None
        self._engine: Engine | None = None
        self._advice: Advice | None = None
        self._need = ""
        self._reading = TypedReading()
        self._interrupted: Unfinished | None = None
        self._kept: Given = {}
        self._case: Case | None = None
        """The last one recorded in this visit, even if it was taken back."""

    @property
    def study(self) -> DiagnosisStudy:
        return cast(DiagnosisStudy, super().study)

    @property
    def phase(self) -> Phase:
        if self._advice is None:
            return "unready"
        if self._interrupted:
            return "resume"
        if self._recorded:
            return "recorded"
        return "ticking" if self._trail.now.ticking else "check" if self._advice.sign else "end"

    @property
    def _recorded(self) -> Case | None:
        if self._case is None:
            return None
        return next((c for c in reversed(self.study.cases) if c.id == self._case.id), None)

    def body(self) -> ComposeResult:
        self._interrupted = unfinished(self.session.path, self.study_id)
        if self._interrupted:
            self._kept = self._interrupted.given
            self._trail.resume(self._kept)
        yield self._panes

    def show(self) -> None:
        if self._built_from is not self.session.base:
            opening, self._built_from = self._built_from is None, self.session.base
            try:
                self._engine = ready(cast(DiagnosisStudy, followed(self.session.base, self.study)))
                self._panes.ticks.load(self._engine.study)
            except InputError as error:
                self._engine, self._need = None, str(error)
                if opening:
                    self.call_later(self.action_desk)
        self._advice = advise(self._engine, self._trail.now) if self._engine else None
        self._draw()

    def status(self) -> str:
        if self._advice is None:
            return ""
        result, study = self._advice.result, self.study
        drafted = any(d.drafted for d in study.diagnoses) or any(s.drafted for s in study.signs)
        made = f"{counted(len(result.answers), 'check')} · {figure(result.minutes)} min so far"
        return " · ".join(["draft figures"] * drafted + [made] * bool(result.answers))

    def help_blocks(self) -> list[Block]:
        return HELP

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in PHASES and self.phase not in PHASES[action]:
            return False
        if self._advice and action in ("other", "more"):
            return cards.can_check_more(self._advice.result)
        if self._advice and action == "answers":
            return bool(self._advice.given)
        return not (action in ("tick", "go_on") and self._panes.ticks.sought)

    def on_resize(self) -> None:
        if self._built_from:
            self._draw()

    async def on_key(self, event: events.Key) -> None:
        """Ours are run from here: Textual would let a quick answer overtake a bound key."""
        typed = event.character or "" if event.is_printable else ""
        action = ACTIONS.get(typed.lower()) or ACTIONS.get(event.key)
        if self._took(event.key, typed) or (action and await self.app.run_action(action, self)):
            event.stop()
            event.prevent_default()

    def _took(self, key: str, typed: str) -> bool:
        phase, advice = self.phase, self._advice
        if phase == "ticking":
            return self._search_key(key, typed)
        if (
            phase == "check"
            and advice
            and advice.sign
            and self._answer_key(advice.sign, key, typed)
        ):
            return True
        if phase == "resume" and (key == "enter" or typed.lower() in ("y", "n")):
            self._interrupted = None
            self._go(Visit() if typed.lower() == "n" else self._trail.now)
        elif phase == "recorded" and key == "enter":
            self.action_afresh()
        elif (
            phase == "end" and advice and key in map(str, range(1, len(advice.result.conflict) + 1))
        ):
            self._go(self._trail.now.asking(advice.result.conflict[int(key) - 1].id))
        elif key in _MOVES:
            self._panes.main.scroll_relative(y=_MOVES[key], animate=False)
        else:
            return False
        return True

    def _search_key(self, key: str, typed: str) -> bool:
        ticks = self._panes.ticks
        if key in _MOVES:
            ticks.move(_MOVES[key])
        elif ticks.sought and key == "enter":
            self.action_tick()
        elif not ticks.press(key, typed):
            return False
        self._draw()
        return True

    def _answer_key(self, sign: Sign, key: str, typed: str) -> bool:
        visit, choices = self._trail.now, choices_of(sign)
        if sign.measured and self._reading.press(key, typed):
            self._draw()
        elif key == "enter" and self._reading.text:
            if (answer := self._reading.take(sign)) is not None:
                self._go(visit.answered(sign.id, answer))
            self._draw()
        elif levels := [each.level for each in choices if typed and each.key == typed.lower()]:
            self._go(visit.answered(sign.id, levels[0]))
        elif key == "enter" and choices:
            self.start(lambda: self._pick_level(sign))
        elif key == "delete" and sign.id in visit.given:
            self._go(visit.without(sign.id))
        elif key == "escape" and visit.chosen:
            self._go(replace(visit, chosen=""))
        else:
            return False
        return True

    def on_tick_list_clicked(self) -> None:
        self.action_tick()

    def on_mouse_scroll_down(self) -> None:
        self._took("down", "")

    def on_mouse_scroll_up(self) -> None:
        self._took("up", "")

    def action_tick(self) -> None:
        ticks, visit = self._panes.ticks, self._trail.now
        if tick := ticks.current:
            # Someone who searches for a thing means that they see it, ticked before or not.
            untick = tick.is_given(visit.given) and not ticks.sought
            ticks.search("", stay=True)
            if untick:
                self._go(visit.without(tick.sign.id))
            elif tick.level:
                self._go(visit.answered(tick.sign.id, tick.level))
            else:
                self._go(visit.asking(tick.sign.id))

    def action_go_on(self) -> None:
        self._go(replace(self._trail.now, ticking=False))

    def action_seen(self) -> None:
        self._go(replace(self._trail.now, ticking=True, chosen=""))

    def action_skip(self) -> None:
        if self._advice and self._advice.sign:
            self._go(self._trail.now.answered(self._advice.sign.id, None))

    def action_more(self) -> None:
        if self._advice:
            self._go(self._trail.now.asking(self._advice.result.next[0].sign.id))

    def action_answers(self) -> None:
        self.start(lambda: self._pick_sign(picking.earlier_answer))

    def action_other(self) -> None:
        self.start(lambda: self._pick_sign(picking.other_check))

    def action_why(self) -> None:
        if self._advice:
            self.app.push_screen(Reading("Why", explanation(self._advice)))

    def action_record(self) -> None:
        self.start(self._record)

    def action_print(self) -> None:
        from diagnost.tui.running import save_download

        if (case := self._recorded) and self._engine:
            report = service_report(self._engine.study, case)
            self.start(lambda: save_download(self.app, self.session, report))

    def action_afresh(self) -> None:
        # Unrecorded answers stay within reach of undo.
        if self._recorded:
            self._trail = Trail()
        self._case = None
        self._panes.ticks.search("")
        self._go(Visit())

    def action_desk(self) -> None:
        from diagnost.tui.steps.screen import StepsScreen

        self.app.push_screen(StepsScreen(self.study_id))

    def action_undo(self) -> None:
        if case := self._recorded:
            kept = tuple(other for other in self.study.cases if other is not case)
            self.commit(self.study.edited(cases=kept), "Taken back at the machine")
        elif self.phase != "resume" and not self._trail.step(-1):
            self.notify("There is no answer to undo. Edits of the study are undone at the desk.")
        self._go(self._trail.now)

    def action_redo(self) -> None:
        if not self._recorded and self._trail.step(1):
            self._go(self._trail.now)

    async def _pick_sign(self, pick: Callable[[App[Any], Advice], Awaitable[Sign | None]]) -> None:
        if self._advice and (sign := await pick(self.app, self._advice)):
            self._go(self._trail.now.asking(sign.id))

    async def _pick_level(self, sign: Sign) -> None:
        if level := await picking.any_level(self.app, sign):
            self._go(self._trail.now.answered(sign.id, level))

    async def _record(self) -> None:
        if self._advice and (
            case := await picking.finding(self.app, self._advice.result, self._case)
        ):
            self._case = case
            self.commit(self.study.edited(cases=(*self.study.cases, case)), "Case recorded")
            # The answers are let go only once the case is on a disk.
            self.session.autosave.flush()
            if self.session.autosave.safe:
                self._keep({})

    def _go(self, visit: Visit) -> None:
        self._trail.go(visit)
        self._reading = TypedReading()
        self._keep(visit.given)
        self._panes.main.scroll_home(animate=False)
        self.redraw()

    def _keep(self, given: Given) -> None:
        if given != self._kept:
            self._kept = given
            try:
                keep_unfinished(self.session.path, self.study_id, given)
            except InputError as error:
                self.app.clear_notifications()
                self.notify(f"This diagnosis cannot be resumed later. {error}", severity="warning")

    def _draw(self) -> None:
        phase = self.phase
        self._panes.ticks.show(self._trail.now.given)
        self._panes.show(
            phase, self._card(), None if phase in ("resume", "recorded") else self._advice
        )
        self.refresh_bindings()

    def _card(self) -> Content:
        advice, width = self._advice, self._panes.card_width
        if advice is None:
            return cards.unready_card(self._need, width)
        if self._interrupted:
            return cards.resume_card(self._interrupted, advice, width)
        if case := self._recorded:
            return cards.recorded_card(self.study, case, width)
        if self._trail.now.ticking:
            return self._panes.ticks.heading()
        if advice.sign:
            return cards.check_card(advice, advice.sign, self._reading, width)
        return cards.end_card(advice, width)
