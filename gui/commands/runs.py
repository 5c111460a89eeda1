"""Adding, copying, renaming and removing the run of the current cell."""

from core.jobs import templates
from gui.widgets import messages
from gui.workspace.workspace import Workspace


def add(workspace: Workspace) -> None:
    if workspace.document.edit("Add run", lambda job: job.add_run()):
        workspace.open_run(workspace.document.job.runs[-1].id)


def copy(workspace: Workspace) -> None:
    run = workspace.run
    if workspace.document.edit("Copy run", lambda job: job.copy_run(run)):
        workspace.open_run(workspace.document.job.runs[-1].id)


def copy_setup(workspace: Workspace) -> None:
    document, run = workspace.document, workspace.run
    state, columns = document.job.state, templates.setup_to_copy(document.job, run)
    name = state.run_name(run)
    if not columns:
        document.notify(f"{name} has no set-up that the other runs lack.")
        return
    labels = [field.label for field in document.job.form.entries if any(field is slot[0] for slot in columns)]
    question = f"Give the other runs these entries of “{name}”?\n\n{messages.listed(labels, '; ', 20)}"
    if replaced := sum(bool(len(state.column(*slot))) for slot in columns):
        question += f"\n\nThis replaces {messages.counted(replaced, 'value')} already entered there."
    if messages.choose(workspace, "Copy the set-up", question, "Copy", messages.CANCEL):
        document.edit(f"Copy the set-up of {name}", lambda job: templates.copy_setup(job, run))


def rename(workspace: Workspace) -> None:
    document, run = workspace.document, workspace.run
    if name := messages.ask_text(workspace, "Rename run", "Name of the run:", document.job.state.run_name(run)):
        document.edit("Rename run", lambda job: job.rename_run(run, name))


def remove(workspace: Workspace) -> None:
    document, run = workspace.document, workspace.run
    name = document.job.state.run_name(run)
    question = (
        f"Remove “{name}” with all that was entered for it?\n\n"
        "A run that was made but should not count is better left out, with its reason: it is then still reported."
    )
    filled = any(of == run and len(column) for (_, of), column in document.job.state.entries.items())
    if not filled or messages.choose(workspace, "Remove run", question, "Remove", messages.CANCEL):
        document.edit(f"Remove {name}", lambda job: job.remove_run(run))
