"""Where the program keeps what belongs to the user and not to a project."""

import os
from pathlib import Path

from platformdirs import user_data_path


def user_folder() -> Path:
    folder = Path(os.environ.get("MILLWRIGHT_HOME") or user_data_path("Millwright", appauthor=False))
    folder.mkdir(parents=True, exist_ok=True)
    return folder
