"""What happens on an error that nobody foresaw: it is logged and shown, and the project stays open."""

import traceback
from datetime import datetime
from types import TracebackType

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from domain.core.user_folder import user_folder
from domain.text.translation import tr
from domain.version import VERSION


class FaultReporter:
    """Set it as `sys.excepthook`."""

    def __init__(self, window: QWidget) -> None:
        self.box = QMessageBox(QMessageBox.Icon.Warning, "Millwright", "", parent=window)
        self.box.setTextFormat(Qt.TextFormat.PlainText)
        self.box.setWindowModality(Qt.WindowModality.NonModal)

    def __call__(self, _kind: type[BaseException], error: BaseException, _trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(error))
        try:
            path = user_folder() / "millwright.log"
            with path.open("a", encoding="utf-8", errors="replace") as log:
                log.write(
                    tr(
                        "{now:%Y-%m-%d %H:%M:%S} Millwright {version}\n{details}\n",
                        now=datetime.now(),
                        version=VERSION,
                        details=details,
                    )
                )
            where = tr("The details are in {path}.", path=path)
        except OSError as failure:
            where = tr("The details could not be logged: {strerror}.", strerror=failure.strerror)
        if not self.box.isVisible():  # a fault in painting recurs, and must not bury the window in boxes
            self.box.setText(
                tr(
                    "That did not work, through a fault in Millwright. Your edits are still here.\n\n{where}",
                    where=where,
                )
            )
            self.box.setDetailedText(details)
            self.box.show()
