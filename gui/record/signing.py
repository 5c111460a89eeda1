"""Signing a job off, and taking that back."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QVBoxLayout, QWidget

from core.jobs import signing
from core.jobs.fingerprint import fingerprint
from core.jobs.job import Job
from core.model.fields import Outcome
from core.review.checks import outcome_counts
from core.review.completeness import completeness
from gui.document import Document
from gui.widgets import messages


class SignOffDialog(QDialog):
    def __init__(self, parent: QWidget | None, job: Job) -> None:
        super().__init__(parent)
        self.setWindowTitle("Sign off")
        self.setMinimumWidth(480)
        self.reviewer, self.comment = QLineEdit(), QLineEdit(placeholderText="Optional")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.sign = buttons.addButton("Sign off", QDialogButtonBox.ButtonRole.AcceptRole)
        self.sign.setEnabled(False)
        self.reviewer.textChanged.connect(lambda name: self.sign.setEnabled(bool(name.strip())))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        fields = QFormLayout()
        fields.addRow("&Reviewer", self.reviewer)
        fields.addRow("&Comment", self.comment)
        meaning = (
            f"You sign for the inputs with the fingerprint {fingerprint(job)}, and for the notes, drawings and "
            "uncertainties. After that, an edit needs a reason and withdraws your signature."
        )
        self.standing = messages.label(_standing(job), wrap=True)
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addWidget(messages.label(meaning, wrap=True))
        layout.addWidget(self.standing)
        layout.addLayout(fields)
        layout.addWidget(messages.label("This is a record. It does not lock the job or prove who you are.", "muted"))
        layout.addWidget(buttons)
        self.sign.setDefault(True)


def sign_off(parent: QWidget | None, document: Document) -> None:
    document.finish_typing()
    dialog = SignOffDialog(parent, document.job)
    if dialog.exec():
        document.edit("Sign off", lambda job: signing.sign_off(job, dialog.reviewer.text(), dialog.comment.text()))
        document.notify("Signed off. Save the job to keep the signature.")
    dialog.deleteLater()


def withdraw(parent: QWidget | None, document: Document) -> None:
    title, signature = "Withdraw signature", document.job.record.signature
    if signature and (
        reason := messages.ask_text(parent, title, f"Why is the signature of {signature.who} withdrawn?")
    ):
        document.edit(title, lambda job: job.withdraw_signature(reason))


def _standing(job: Job) -> str:
    """What a reviewer should know before signing."""
    failed = outcome_counts(job.calculation)[Outcome.FAIL]
    lacks = completeness(job.calculation).summary
    parts = [f"It is a draft: {lacks}." if lacks else "Nothing is missing."]
    return " ".join([*parts, f"It has {messages.counted(failed, 'failed check')}." if failed else "No check fails."])
