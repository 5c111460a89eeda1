"""The self-test, from the Help menu."""

from contextlib import suppress

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from core.errors import Cancelled, FluebookError
from core.folders import user_folder
from forms.selftest import ValidationRecord, run_selftest
from gui.widgets import file_dialogs, messages
from gui.widgets.tasks import wait_for
from gui.widgets.text_dialog import TextDialog

TITLE = "Self-test"


def show_selftest(parent: QWidget) -> None:
    with suppress(Cancelled):
        record = wait_for(parent, "Running the validation cases", run_selftest)
        try:
            kept = user_folder("validation") / f"{record.file_stem}.txt"
            record.write(kept)
            about = f"The dated record, with every value compared, is kept in {kept}"
        except (FluebookError, OSError) as error:
            about = f"The record is not kept yet: {error}"
        mark = "pass" if record.passed else "fail"
        dialog = TextDialog(parent, TITLE, mark, record.summary, about, "\n".join(record.overview))
        save = dialog.buttons.addButton("Save a copy…", QDialogButtonBox.ButtonRole.ActionRole)
        save.clicked.connect(lambda: _save_copy(dialog, record))
        dialog.show()


def _save_copy(parent: QWidget, record: ValidationRecord) -> None:
    if path := file_dialogs.ask_to_write(parent, "Save the record", record.file_stem, "Text", ".txt"):
        try:
            record.write(path)
        except FluebookError as error:
            messages.tell(parent, TITLE, messages.sentence(str(error)))
