"""Take the manual's pictures: `.venv/bin/python -m scripts.make_pictures`, in the checkout.

The tests in tests/journeys follow the manual's steps through the real window, and save what they see.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "docs" / "pictures"
LAPTOP = {"screens": [{"name": "laptop", "x": 0, "y": 0, "width": 1366, "height": 768, "logicalDpi": 96, "dpr": 1}]}
COLOURS = 128  # a palette makes the file a third of the size


def wanted_pictures() -> set[str]:
    pages = [ROOT / "README.md", *FOLDER.parent.glob("*.md")]
    return {name for page in pages for name in re.findall(r"pictures/([\w-]+\.png)", page.read_text(encoding="utf-8"))}


def main() -> None:
    with tempfile.TemporaryDirectory() as taken:
        (screen := Path(taken) / "screen.json").write_text(json.dumps(LAPTOP))  # dialogs take their size from it
        variables = {"MILLWRIGHT_PICTURES": taken, "QT_QPA_PLATFORM": f"offscreen:configfile={screen}"}
        journeys = ["tests/journeys", "-k", "not real_logbook and not experts and not tree_changes"]
        subprocess.run(
            [sys.executable, "-m", "pytest", "-q", *journeys], cwd=ROOT, env=os.environ | variables, check=True
        )
        for name in wanted_pictures():
            with Image.open(Path(taken) / name) as picture:
                framed = ImageOps.expand(picture.convert("RGB"), 2, "darkgrey")
            small = framed.quantize(COLOURS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
            small.save(FOLDER / name, optimize=True)


if __name__ == "__main__":
    main()
