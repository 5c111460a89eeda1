"""Writes the manual's equation reference: python -m forms.reference"""

from pathlib import Path

import forms
from core.report.reference import reference_page

FOLDER = Path(__file__).parent.parent / "docs" / "equations"


def pages() -> dict[Path, str]:
    keys = (info.key for info in forms.available())
    return {FOLDER / f"{key}.md": reference_page(forms.example(key).calculation) for key in keys}


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")
