import pytest

from core.errors import FluebookError
from core.jobs import attachments
from core.jobs.attachments import attach, describe_attachment, detach
from core.jobs.history import history_lines
from core.jobs.job import Job
from tests.records import picture
from tests.sample_form import FORM


def test_a_drawing_is_attached_described_and_removed(tmp_path):
    job, path = Job(FORM), picture(tmp_path / "tunnel.jpg", kind="JPEG")
    drawing = attach(job, path)
    assert (drawing.caption, drawing.content) == ("tunnel", path.read_bytes())
    describe_attachment(job, drawing, "The tunnel", "set-up")
    assert [(each.caption, each.item) for each in job.state.attachments] == [("The tunnel", "set-up")]
    detach(job, drawing)
    assert job.state.attachments == ()
    assert [line.after for line in history_lines(job)] == ["tunnel (tunnel.jpg)", "The tunnel (tunnel.jpg, set-up)", ""]


def test_what_a_report_could_not_draw_is_refused(tmp_path):
    job, whole = Job(FORM), picture(tmp_path / "whole.png")
    attach(job, whole)
    (tmp_path / "cut.png").write_bytes(whole.read_bytes()[:45])
    (tmp_path / "text.png").write_text("words")
    picture(tmp_path / "other.gif", kind="GIF")
    refusals = dict.fromkeys(["cut.png", "text.png", "other.gif"], "is not a PNG or JPEG picture")
    refusals |= {"gone.png": "cannot be read", "whole.png": "is already attached", ".": "is not an ordinary file"}
    for name, said in refusals.items():
        with pytest.raises(FluebookError, match=said):
            attach(job, tmp_path / name)
    assert len(job.state.attachments) == 1


@pytest.mark.parametrize(
    ("limit", "said"), [("LARGEST_MB", "is larger than"), ("MOST_MB", "does not fit"), ("_MOST_PIXELS", "megapixels")]
)
def test_the_limits_hold(tmp_path, monkeypatch, limit, said):
    monkeypatch.setattr(attachments, limit, 0)
    with pytest.raises(FluebookError, match=said):
        attach(Job(FORM), picture(tmp_path / "stack.png"))
