"""The menus and the toolbar: every command, its keys, and when it can be used."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QWidget

import forms
from gui import settings
from gui.appearance import icons
from gui.appearance.theme import APPEARANCES
from gui.frame import Frame
from gui.widgets.messages import menu_text

if TYPE_CHECKING:
    from core.units import UnitSystem
    from gui.commands.job_commands import JobCommands


class Menus:
    def __init__(self, window: Frame) -> None:
        self.window = window
        self.actions: dict[str, QAction] = {}  # by their first title, without "&" and "…"
        self._conditions: dict[QAction, Callable[[], object]] = {}
        self._icons: dict[QAction, str] = {}
        self.of_cells: list[QAction] = []
        for title, fill in (
            ("&File", self._file),
            ("&Edit", self._edit),
            ("&View", self._view),
            ("&Job", self._job),
            ("&Help", self._help),
        ):
            fill(window.menuBar().addMenu(title))
        self.toolbar = self._toolbar()
        self.paint_icons()

    @cached_property
    def commands(self) -> JobCommands:
        from gui.commands.job_commands import JobCommands

        return JobCommands(self.window)

    def add(
        self,
        menu: QMenu,
        title: str,
        command: Callable[[], object],
        *keys: str,
        icon: str = "",
        when: Callable[[], object] | None = lambda: True,
    ) -> QAction:
        """It is offered while a job is open and `when` holds; with `when=None`, always."""

        def run() -> None:
            if self.window.has_job:
                self.window.document.finish_typing()
            command()
            self.refresh()

        # PySide would give up an action that has no parent of its own, with the first button that shows it.
        action = QAction(title, self.window)
        menu.addAction(action)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(run)
        self.actions[title.replace("&", "").rstrip("…")] = action
        if when is not None:
            self._conditions[action] = when
        if icon:
            self._icons[action] = icon
            action.setIconVisibleInMenu(False)
            shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(action.toolTip() + f" ({shortcut})" * bool(keys))
        return action

    def refresh(self) -> None:
        document = self.window.document if self.window.has_job else None
        for action, when in self._conditions.items():
            action.setEnabled(document is not None and bool(when()))
        undo, redo = (document.undo_label, document.redo_label) if document else ("", "")
        self.actions["Undo"].setText(f"&Undo {menu_text(undo[:50])}".strip())
        self.actions["Redo"].setText(f"&Redo {menu_text(redo[:50])}".strip())
        if document:
            self.actions["Side panel"].setChecked(not self.window.workspace.side.isHidden())
            self.actions[f"{document.job.state.unit_system} units"].setChecked(True)

    def fit_toolbar(self, narrow: bool) -> None:
        styles = Qt.ToolButtonStyle
        self.toolbar.setToolButtonStyle(styles.ToolButtonIconOnly if narrow else styles.ToolButtonTextBesideIcon)

    def paint_icons(self) -> None:
        for action, name in self._icons.items():
            action.setIcon(icons.icon(name))

    def _file(self, menu: QMenu) -> None:
        window, add = self.window, self.add
        for title, command in (("&New job", window.new_job), ("Open an e&xample", window.open_example)):
            methods = menu.addMenu(title)
            for info in forms.available():
                methods.addAction(menu_text(info.title), partial(command, info.key))
        add(menu, "New job &from this one", window.new_like_this)
        add(menu, "New job from a &template…", window.new_from_template, when=None)
        add(menu, "&Open…", window.open_file, "Ctrl+O", icon="open", when=None)
        recent = menu.addMenu("Open &recent")
        menu.aboutToShow.connect(lambda: self._list_recent(recent))
        menu.addSeparator()
        add(menu, "&Save", lambda: window.files.save(), "Ctrl+S", icon="save")
        add(menu, "Save &as…", lambda: window.files.save_as(), "Ctrl+Shift+S")
        add(menu, "Save as a te&mplate…", lambda: self.commands.save_template())
        menu.addSeparator()
        add(menu, "&Import…", window.import_data, "Ctrl+I", icon="import")
        add(menu, "Import the c&lipboard…", window.import_clipboard, "Ctrl+Shift+V")
        add(menu, "Export &workbook…", lambda: window.exports.workbook(window.document), "Ctrl+E", icon="workbook")
        add(menu, "Export r&eport…", lambda: window.exports.report(window.document), "Ctrl+Shift+E", icon="report")
        add(menu, "Export results as CS&V…", lambda: window.exports.results(window.document))
        add(menu, "Letter&head and paper…", self._letterhead, when=None)
        add(menu, "A&udit a workbook…", lambda: window.exports.audit(window.find_form), when=None)
        menu.addSeparator()
        for title, blank, key in (("&Print sheet…", False, "Ctrl+P"), ("Print &blank sheet…", True, "Ctrl+Shift+P")):
            command = partial(self._print, blank)
            add(menu, title, command, key, icon="print", when=lambda: window.workspace.sheet)
        menu.addSeparator()
        add(menu, "&Close job", lambda: window.files.close(), "Ctrl+W", icon="home")
        add(menu, "&Quit", window.close, "Ctrl+Q", when=None)

    def _print(self, blank: bool) -> None:
        workspace = self.window.workspace
        if sheet := workspace.sheet:
            self.window.exports.print_sheet(
                workspace.document, sheet, workspace.run if sheet.per_run else None, blank=blank
            )

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in settings.recent_files():
            menu.addAction(menu_text(str(path)), partial(self.window.open_file, path))
        menu.setEnabled(not menu.isEmpty())

    def _edit(self, menu: QMenu) -> None:
        window, add = self.window, self.add

        def on_cells(title: str, command: Callable[[], object], *keys: str, rows: bool = False) -> None:
            def usable() -> bool:
                grid = window.workspace.grid
                return grid is not None and (grid.cells.can_grow or not rows)

            action = add(menu, title, command, *keys, when=usable)
            action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            self.of_cells.append(action)

        def cells(name: str) -> Callable[[], None]:
            return lambda: self.commands.on_cells(name)

        add(
            menu,
            "&Undo",
            lambda: window.document.undo(),
            "Ctrl+Z",
            icon="undo",
            when=lambda: window.document.undo_label,
        )
        redo_keys = ("Ctrl+Y", "Ctrl+Shift+Z")
        add(
            menu,
            "&Redo",
            lambda: window.document.redo(),
            *redo_keys,
            icon="redo",
            when=lambda: window.document.redo_label,
        )
        menu.addSeparator()
        on_cells("Cu&t", cells("cut"), "Ctrl+X", "Shift+Del")
        on_cells("&Copy", cells("copy"), "Ctrl+C", "Ctrl+Ins")
        on_cells("Copy with &headings", cells("copy with headings"), "Ctrl+Shift+C")
        on_cells("&Paste", lambda: self.commands.paste(), "Ctrl+V", "Shift+Ins")
        on_cells("Cl&ear", cells("clear"), "Del")
        self.of_cells.append(menu.addSeparator())
        on_cells("Fill &down", cells("fill down"), "Ctrl+D")
        on_cells("Fill ri&ght", cells("fill right"), "Ctrl+R")
        on_cells("&Insert rows", cells("insert rows"), "Ctrl++", rows=True)
        on_cells("De&lete rows", cells("delete rows"), "Ctrl+-", rows=True)
        self.of_cells.append(menu.addSeparator())
        on_cells("&Note on the cell", lambda: self.commands.write_note(), "Shift+F2")
        menu.addSeparator()
        add(menu, "&Find…", lambda: self.commands.find(), "Ctrl+F", icon="find")
        add(menu, "Next e&mpty input", lambda: window.workspace.go_to_missing(), "F7")

    def _view(self, menu: QMenu) -> None:
        window, add = self.window, self.add

        def switch(name: str) -> None:
            self.commands.switch_showing(name)

        add(menu, "Show &formulas", partial(switch, "formulas"), "Ctrl+`", icon="formula").setCheckable(True)
        add(menu, "C&hain of the cell", lambda: self.commands.show_chain(), "Ctrl+[")
        add(menu, "Show all &workings", partial(switch, "workings")).setCheckable(True)
        add(menu, "Show what does not &apply", partial(switch, "everything")).setCheckable(True)
        panel = add(
            menu, "Side &panel", lambda: window.workspace.side.setVisible(window.workspace.side.isHidden()), "F9"
        )
        panel.setCheckable(True)
        panel.setChecked(True)
        menu.addSeparator()
        # Excel's keys: Ctrl with plus and minus inserts and deletes rows.
        for title, step, key in (
            ("Zoom &in", 1, "Ctrl+Alt+="),
            ("Zoom o&ut", -1, "Ctrl+Alt+-"),
            ("Usual si&ze", 0, "Ctrl+0"),
        ):
            add(menu, title, partial(lambda step: self.commands.zoom(step), step), key)
        menu.addSeparator()
        add(
            menu,
            "&Back",
            lambda: window.workspace.go_back(),
            "Alt+Left",
            icon="back",
            when=lambda: window.workspace.behind,
        )
        add(
            menu,
            "F&orward",
            lambda: window.workspace.go_back(forward=True),
            "Alt+Right",
            icon="forward",
            when=lambda: window.workspace.ahead,
        )
        add(menu, "&Next page", lambda: window.workspace.turn_page(1), "Ctrl+PgDown")
        add(menu, "P&revious page", lambda: window.workspace.turn_page(-1), "Ctrl+PgUp")
        for title, step, key in (("Ne&xt run", 1, "Alt+PgDown"), ("Pre&vious run", -1, "Alt+PgUp")):
            turn = partial(lambda step: window.workspace.turn_run(step), step)
            add(menu, title, turn, key, when=lambda: window.document.job.runs[1:])
        add(menu, "Next that needs a&ttention", lambda: window.workspace.findings.go_to_next(), "F8")
        add(menu, "Next pan&e", lambda: window.workspace.focus_next_pane(), "F6")
        menu.addSeparator()
        appearances, group = menu.addMenu("&Colours"), QActionGroup(menu)
        for name, title in zip(APPEARANCES, ("As the &system", "&Light", "&Dark"), strict=True):
            action = group.addAction(add(appearances, title, partial(window.set_appearance, name), when=None))
            action.setCheckable(True)
            action.setChecked(name == settings.setting("appearance", APPEARANCES[0]))

    def _job(self, menu: QMenu) -> None:
        window, add = self.window, self.add

        def enter_in(system: UnitSystem) -> None:
            self.commands.enter_in(system)

        def on_run(title: str, name: str, least: int = 1, icon: str = "") -> None:
            def usable() -> bool:
                return window.document.job.form.has_runs and len(window.document.job.runs) >= least

            add(menu, title, lambda: self.commands.on_run(name), icon=icon, when=usable)

        add(menu, "S&et-up…", lambda: self.commands.ask_again())
        supplies = menu.addMenu("Take &from another job")
        menu.aboutToShow.connect(lambda: self._list_supplies(supplies))
        menu.addSeparator()
        on_run("&Add run", "add", icon="add")
        on_run("&Copy run", "copy")
        on_run("Copy the run's se&t-up to the others…", "copy set-up", 2)
        on_run("&Rename run…", "rename")
        on_run("Re&move run", "remove", 2)
        menu.addSeparator()
        group = QActionGroup(menu)
        systems: tuple[UnitSystem, ...] = ("US", "SI")
        for system in systems:
            action = group.addAction(add(menu, f"&{system} units", partial(enter_in, system)))
            action.setCheckable(True)
            action.setIconText(system)
        menu.addSeparator()
        self.of_cells.append(
            add(
                menu,
                "Record a &deviation",
                lambda: self.commands.record_deviation(),
                when=lambda: self.commands.can_record_deviation(),
            )
        )
        add(menu, "Completeness of the re&port…", lambda: self.commands.show_completeness())
        add(menu, "Sign &off…", lambda: self.commands.sign_off())
        add(
            menu,
            "&Withdraw the signature…",
            lambda: self.commands.withdraw_signature(),
            when=lambda: window.document.job.record.signature,
        )

    def _help(self, menu: QMenu) -> None:
        window, add = self.window, self.add
        add(menu, "&Manual", window.open_manual, "F1", when=None)
        add(menu, "&This method", lambda: window.open_manual(f"methods/{window.document.job.form.key}"))
        menu.addSeparator()
        add(menu, "&Self-test…", self._selftest, when=None)
        add(menu, "&About Fluebook", window.about, when=None)

    def _letterhead(self) -> None:
        from gui.commands.letterhead import edit_letterhead

        edit_letterhead(self.window)

    def _list_supplies(self, menu: QMenu) -> None:
        menu.clear()
        for supply in self.window.document.job.form.workflow.supplies if self.window.has_job else ():
            menu.addAction(f"{menu_text(supply.title)}…", partial(self.commands.take_from_job, supply))
        menu.setEnabled(not menu.isEmpty())

    def _selftest(self) -> None:
        from gui.help.selftest import show_selftest

        show_selftest(self.window)

    def _toolbar(self) -> QToolBar:
        bar = self.window.addToolBar("Commands")
        bar.setMovable(False)
        bar.setIconSize(QSize(16, 16))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.actions["Undo"].setIconText("Undo")
        self.actions["Redo"].setIconText("Redo")
        for group in (
            ("Open", "Save"),
            ("Undo", "Redo", "Find"),
            ("Import", "Add run"),
            ("US units", "SI units"),
        ):
            bar.addActions([self.actions[name] for name in group])
            bar.addSeparator()
        bar.addAction(self.actions["Show formulas"])
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(gap)
        bar.addActions([self.actions[name] for name in ("Print sheet", "Export workbook", "Export report")])
        return bar
