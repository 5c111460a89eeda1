import os

import pytest
from hypothesis import settings

os.environ["QT_QPA_PLATFORM"] = "offscreen"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_user_folder(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("FLUEBOOK_HOME", str(tmp_path_factory.mktemp("home")))


@pytest.fixture
def quick_plots(monkeypatch):
    """Drawing a report's plots takes most of its time, and most tests read only the text."""
    from PIL import Image

    from core.report import pictures

    monkeypatch.setattr(pictures, "_plot_png", lambda *_: pictures._encoded(Image.new("RGB", (8, 3), "white")))
