"""The whole history of a job, and its sign-off."""

from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton

from core.jobs.fingerprint import fingerprint
from core.jobs.history import HistoryLine, event_lines
from core.jobs.signing import is_signed, signature_text
from core.record.events import Event
from gui.document import Document
from gui.record import signing
from gui.record.parts import Follower, Lines, LinesView
from gui.widgets import messages

_NOTE = "A record, not access control: names and times come from the PC on which each change was made."


class _TwoLines(Lines):
    """Seven columns do not fit a small screen."""

    def text(self, row: int, column: int) -> str:
        line = HistoryLine(*self.lines[row])
        why = f"{line.action}. Reason: {line.reason}" if line.reason else line.action
        pairs = (line.when, line.who), (line.place, why), (line.before or "—", f"→ {line.after or '—'}")
        return "\n".join(" ".join(part.split()) for part in pairs[column])


class HistoryPage(Follower):
    def __init__(self, document: Document) -> None:
        super().__init__(document.record_changed, document.file_changed)
        self._document = document
        self._lines: dict[Event, list[HistoryLine]] = {}
        self.standing = messages.label(wrap=True)
        self.sign, self.withdraw = QPushButton("Sign off…"), QPushButton("Withdraw signature…")
        self.sign.clicked.connect(lambda: signing.sign_off(self, document))
        self.withdraw.clicked.connect(lambda: signing.withdraw(self, document))
        self.filter = QLineEdit(placeholderText="Filter by any words", clearButtonEnabled=True)
        self.filter.textChanged.connect(self.refresh)
        self.table = LinesView(_TwoLines(("When, who", "Where, action", "From, to")), wide=1, widest=34)
        self.table.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().lineSpacing() + 10)
        self._count = messages.label(role="muted")
        top = QHBoxLayout()
        top.addWidget(self.standing, 1)
        top.addWidget(self.sign)
        top.addWidget(self.withdraw)
        layout = self.page_layout("History", _NOTE)
        layout.addLayout(top)
        for widget in (self.filter, self.table, self._count):
            layout.addWidget(widget)

    def refresh(self) -> None:
        job = self._document.job
        self.standing.setText(f"{signature_text(job)}. Fingerprint of the inputs: {fingerprint(job)}")
        self.sign.setVisible(not is_signed(job))
        self.withdraw.setVisible(job.record.signature is not None)
        self._lines = {event: self._lines.get(event) or event_lines(event) for event in job.record.history}
        lines = [line for each in reversed(self._lines.values()) for line in each]
        words = self.filter.text().casefold().split()
        shown = [line for line in lines if all(word in " ".join(line).casefold() for word in words)] if words else lines
        self.table.fill(shown)
        total = messages.counted(len(lines), "change")
        self._count.setText(f"{len(shown):,} of {total}" if words else f"{total}, newest first")
