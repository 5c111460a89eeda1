"""What makes a report the laboratory's own. It is set once on a PC, and is no part of a job."""

import base64
import json
from dataclasses import dataclass, field, replace
from pathlib import Path

from core.errors import FluebookError
from core.files import replacing
from core.folders import user_folder
from core.jobs.attachments import check_picture, read_picture

# In points, upright.
PAPERS = {"Letter": (612.0, 792.0), "A4": (595.28, 841.89)}
_FORMAT = 1


@dataclass(frozen=True)
class Letterhead:
    """`logo` is a PNG or JPEG picture."""

    name: str = ""
    address: str = ""
    logo: bytes = field(default=b"", repr=False)
    paper: str = "Letter"

    def __post_init__(self) -> None:
        if self.paper not in PAPERS:
            raise FluebookError(f"the paper is {' or '.join(PAPERS)}, not “{self.paper}”")

    def with_logo(self, path: Path) -> "Letterhead":
        return replace(self, logo=read_picture(path))

    def on_paper(self, paper: str) -> "Letterhead":
        return replace(self, paper=next((name for name in PAPERS if name.lower() == paper.lower()), paper))


def _file() -> Path:
    return user_folder() / "letterhead.json"


def load_letterhead() -> Letterhead:
    path = _file()
    if not path.exists():
        return Letterhead()
    try:
        stored = json.loads(path.read_text(encoding="utf-8"))
        if stored["format"] > _FORMAT:
            raise FluebookError("was written by a newer Fluebook")
        if logo := base64.b64decode(stored["logo"], validate=True):
            check_picture(logo)
        return Letterhead(str(stored["name"]), str(stored["address"]), logo, stored["paper"])
    except (OSError, ValueError, KeyError, TypeError, FluebookError) as error:
        why = error if isinstance(error, FluebookError) else "cannot be read"
        raise FluebookError(f"{path}: {why}. Set the letterhead again, or delete this file") from error


def save_letterhead(letterhead: Letterhead) -> None:
    logo = base64.b64encode(letterhead.logo).decode()
    stored = {"format": _FORMAT, "name": letterhead.name, "address": letterhead.address, "paper": letterhead.paper}
    with replacing(_file()) as scratch:
        scratch.write_text(json.dumps(stored | {"logo": logo}, indent=1), encoding="utf-8")
