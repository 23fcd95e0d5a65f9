"""The token game with its clock. An edit of the net ends it."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from algorithms.nets.faults import Fault, find_faults
from algorithms.nets.game import Game
from algorithms.nets.markings import explore
from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.values import format_number
from domain.nets.analysis.faults import fault_words
from domain.nets.analysis.tables import MOST_MARKINGS, SEED
from domain.nets.compiling import Compiled
from domain.nets.model import title
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.widgets import button, commit_typing, label
from gui.nets.board import Board
from gui.nets.painting import Marks

_STEP_MS = 500


class GameBar(QWidget):
    def __init__(self, session: Session, board: Board) -> None:
        super().__init__()
        self._session, self._board = session, board
        self.game: Game | None = None
        self._timer = QTimer(self, interval=_STEP_MS)
        self._timer.timeout.connect(self.step)
        self.start_button = button(
            tr("Token game"), lambda: self.end() if self.game else self._start(), "circle-double"
        )
        self.check_button = button(tr("Look for faults"), self._check, "magnify")
        self.back_button = button(tr("Back"), self._back, "step-backward")
        self.step_button = button(tr("Step"), self.step, "step-forward")
        self.play_button = button(tr("Play"), self._play_or_pause, "play")
        self.status = label()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.start_button, self.check_button, self.back_button, self.step_button, self.play_button):
            row.addWidget(widget)
        row.addWidget(self.status, 1)
        board.played.connect(self._touch)
        self._show()

    def _sound(self) -> Compiled | None:
        commit_typing()
        try:
            return Compiled(self._session.project, self._board.figure.net).sound()
        except InputError as error:
            self._session.report_error(error)
            return None

    def _start(self, firings: Sequence[int] = ()) -> None:
        if compiled := self._sound():
            self.game = Game(compiled.net, self._session.project.setting_or_default(SEED))
            for transition in firings:
                self.game.fire(transition)
            self._show()

    def end(self) -> None:
        self.game = None
        self._session.jobs.drop((self, "faults"))
        self._show()

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def _check(self) -> None:
        if not (compiled := self._sound()) or not compiled.net.tokens:
            return
        net, limit = compiled.net, self._session.project.setting_or_default(MOST_MARKINGS)

        def search(progress: Progress) -> tuple[list[Fault], int, bool]:
            graph = explore(net, limit, progress)
            return find_faults(net, graph), graph.size, graph.is_whole

        self._session.jobs.start(
            (self, "faults"), search, lambda found: self._report(*found), title=tr("Looking for faults"), owner=self
        )

    def _report(self, faults: list[Fault], markings: int, is_whole: bool) -> None:
        """The game is played up to the first fault, so that Back walks through how it came about."""
        if faults:
            self._start(faults[0].lead_in)
            self._session.notify(" ".join(fault_words(self._board.figure.net, fault) for fault in faults))
        elif is_whole:
            self.status.setText(
                tr("✓ No deadlock, unbounded place or timeless loop in {count:,} markings.", count=markings)
            )
        else:
            self.status.setText(
                tr("The search stopped at {count:,} markings, so faults are not ruled out.", count=markings)
            )

    def _touch(self, id: str) -> None:
        ids = [row.id for row in self._board.figure.net.transitions]
        if self.game and id in ids:
            self.game.fire(ids.index(id))
            self._show()

    def step(self) -> None:
        if self.game:
            self.game.step()
        self._show()

    def _back(self) -> None:
        self._timer.stop()
        if self.game:
            self.game.back()
        self._show()

    def _play_or_pause(self) -> None:
        self._timer.stop() if self._timer.isActive() else self._timer.start()
        self._show()

    def _show(self) -> None:
        game, net = self.game, self._board.figure.net
        ready = game.enabled() if game else []
        if not ready:
            self._timer.stop()
        self.start_button.setText(tr("End game") if game else tr("Token game"))
        self.play_button.setText(tr("Pause") if self._timer.isActive() else tr("Play"))
        self.check_button.setVisible(game is None)
        for widget, works in (
            (self.back_button, game and game.fired),
            (self.step_button, ready),
            (self.play_button, ready),
        ):
            widget.setVisible(game is not None)
            widget.setEnabled(bool(works))
        self._board.game_marks = None
        if game:
            tokens = {place.id or "": held for place, held in zip(net.places, game.marking, strict=True)}
            self._board.game_marks = Marks(enabled=[net.transitions[n].id or "" for n in ready], tokens=tokens)
        self.status.setText(self._state(game, bool(ready)) if game else "")
        self._board.update()

    def _state(self, game: Game, can_fire: bool) -> str:
        said = [tr("Clock: {hours} h.", hours=format_number(game.now, 5))]
        if game.fired:
            said.append(tr("Last: {name}.", name=title(self._board.figure.net.transitions[game.fired[-1]])))
        if game.is_down:
            said.append(tr("⚠ The system is down."))
        return " ".join([*said, tr("Click a framed transition, or step.") if can_fire else tr("Nothing can fire.")])
