from PySide6.QtWidgets import QFileDialog

from gui.core.file_dialogs import ask_export_path


def test_a_name_that_exists_once_its_suffix_is_added_is_asked_about_again(session, tmp_path, monkeypatch):
    (tmp_path / "plan.csv").touch()
    answers, proposed = iter(["plan", "other"]), []

    def ask(_parent, _title, start, _filters):
        proposed.append(start)
        return str(tmp_path / next(answers)), "CSV (*.csv)"

    monkeypatch.setattr(QFileDialog, "getSaveFileName", ask)
    assert ask_export_path(None, session, "work", ".xlsx", ".csv") == tmp_path / "other.csv"
    assert proposed == ["work.xlsx", str(tmp_path / "plan.csv")]
