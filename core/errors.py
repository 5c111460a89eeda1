"""The exceptions that Fluebook raises on purpose."""


class FluebookError(Exception):
    """Input that cannot be used. The message is one line that names the place and the cause."""


class FileChanged(FluebookError):
    """A job's file was saved by somebody else after this job read or wrote it. It has not been overwritten."""


class DeclarationError(Exception):
    """A fault in a form's declaration: a programmer's error, never a user's."""


class Cancelled(Exception):
    """The user stopped a long operation."""
