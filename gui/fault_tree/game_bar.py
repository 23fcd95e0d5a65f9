"""The controls of the token game. Editing and undo are locked while it is played."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from domain.core.errors import InputError
from domain.system.checks import require_sound
from domain.system.diagram.token_game import TokenGame
from domain.system.editing.positions import Key
from domain.text.translation import phrase, tr, trn
from gui.core.widgets import button, commit_typing, label
from gui.fault_tree.diagram import Diagram

LOCKED = phrase("The token game is being played. End it to edit or undo.")
_STEP_MS = 500


class GameBar(QWidget):
    def __init__(self, diagram: Diagram) -> None:
        super().__init__()
        self._diagram, self._session = diagram, diagram.session
        self._timer = QTimer(self, interval=_STEP_MS)
        self._timer.timeout.connect(self.step)
        self.start_button = button(tr("Token game"), self._start_or_end, "circle-double")
        self.step_button = button(tr("Step"), self.step, "step-forward")
        self.play_button = button(tr("Play"), self._play_or_pause, "play")
        self.reset_button = button(tr("Reset"), self._reset, "restart")
        self.status = label()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.start_button, self.step_button, self.play_button, self.reset_button):
            row.addWidget(widget)
        row.addWidget(self.status, 1)
        diagram.view.played.connect(self._touch)
        diagram.updated.connect(self._end_if_tree_changed)
        self._show()

    def _start_or_end(self) -> None:
        diagram = self._diagram
        if diagram.game:
            self.end()
            return
        commit_typing()
        try:
            require_sound(self._session.project, diagram.tree, with_data=False)
        except InputError as error:
            self._session.report_error(error)
            return
        self._session.lock(tr(LOCKED))
        self._set_game(TokenGame(diagram.tree, diagram.cut_set))
        diagram.view.setFocus()

    def end(self) -> None:
        if self._diagram.game:
            if self._session.lock_reason == tr(LOCKED):
                self._session.lock(None)
            self._set_game(None)

    def _end_if_tree_changed(self) -> None:
        if (game := self._diagram.game) and game.tree.nodes != self._diagram.tree.nodes:
            self.end()

    def hideEvent(self, event: QHideEvent) -> None:
        # The lock would otherwise bar edits in panels where its cause cannot be seen.
        if not event.spontaneous():
            self.end()

    def _set_game(self, game: TokenGame | None) -> None:
        self._timer.stop()
        self._diagram.game, self._diagram.view.playing = game, game is not None
        self._show()

    def _reset(self) -> None:
        self._set_game(TokenGame(self._diagram.tree))

    def _touch(self, key: Key) -> None:
        if game := self._diagram.game:
            game.fire(key) if key.under else game.toggle(key.id)
            self._show()

    def step(self) -> None:
        if (game := self._diagram.game) and game.fire():
            self._diagram.view.bring_into_view([Key(str(game.fired[-1].under))])
        self._show()

    def _play_or_pause(self) -> None:
        if self._timer.isActive():
            self._timer.stop()
            self._show()
        else:
            self._timer.start()
            self.step()

    def _show(self) -> None:
        game = self._diagram.game
        ready = len(game.enabled()) if game else 0
        if not ready:
            self._timer.stop()
        self.start_button.setText(tr("End game") if game else tr("Token game"))
        self.play_button.setText(tr("Pause") if self._timer.isActive() else tr("Play"))
        for widget in (self.step_button, self.play_button, self.reset_button):
            widget.setVisible(game is not None)
        self.step_button.setEnabled(ready > 0)
        self.play_button.setEnabled(ready > 0)
        self.status.setText(_state(game, ready))
        self._diagram.repaint_symbols()


def _state(game: TokenGame | None, ready: int) -> str:
    if game is None:
        return tr("Fail some parts, and see whether the failure reaches the top place.")
    if game.top_reached:
        return trn(
            "⚠ The top place is reached, after {count} firing.",
            "⚠ The top place is reached, after {count} firings.",
            len(game.fired),
        )
    if ready:
        return trn(
            "{count} transition can fire. Click one, or step.",
            "{count} transitions can fire. Click one, or step.",
            ready,
        )
    return (
        tr("✓ The top place is not reached. Fail another part.")
        if game.failed
        else tr("Click a part's place to fail it.")
    )
