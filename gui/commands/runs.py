"""Adding, copying, renaming and removing the run whose sheet is open."""

from gui.widgets import messages
from gui.workspace.workspace import Workspace


def add(workspace: Workspace) -> None:
    if workspace.document.edit("Add run", lambda job: job.add_run()):
        workspace.open_run(workspace.document.job.runs[-1].id)


def copy(workspace: Workspace) -> None:
    run = workspace.document.page.run
    if run and workspace.document.edit("Copy run", lambda job: job.copy_run(run)):
        workspace.open_run(workspace.document.job.runs[-1].id)


def rename(workspace: Workspace) -> None:
    document, run = workspace.document, workspace.document.page.run
    if run and (
        name := messages.ask_text(workspace, "Rename run", "Name of the run:", document.job.state.run_name(run))
    ):
        document.edit("Rename run", lambda job: job.rename_run(run, name))


def remove(workspace: Workspace) -> None:
    document, run = workspace.document, workspace.document.page.run
    if run is None:
        return
    name = document.job.state.run_name(run)
    question = (
        f"Remove “{name}” with all that was entered for it?\n\n"
        "A run that was made but should not count is better left out, with its reason: it is then still reported."
    )
    filled = any(of == run and len(column) for (_, of), column in document.job.state.entries.items())
    if not filled or messages.choose(workspace, "Remove run", question, "Remove", messages.CANCEL):
        document.edit(f"Remove {name}", lambda job: job.remove_run(run))
