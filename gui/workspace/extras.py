"""What the window shows beside the sheets. Each is made when it is first shown."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.formula.chain_panel import ChainPanel
from gui.formula.panel import FormulaPanel
from gui.pages import interpretations as options_page
from gui.record.cell_panel import CellPanel
from gui.record.drawings_page import DrawingsPage
from gui.record.history_page import HistoryPage
from gui.record.uncertainty_page import UncertaintyPage
from gui.workspace.find_panel import FindPanel

Factory = Callable[[Document], QWidget]
CHAIN, NOTES, FIND = "Chain", "Note", "Find"

# Tabs to the right of the sheet.
SIDE_PANELS: dict[str, Factory] = {"Formula": FormulaPanel, CHAIN: ChainPanel, NOTES: CellPanel, FIND: FindPanel}

# Pages at the foot of the navigator.
PAGES: dict[str, Factory] = {
    options_page.TITLE: options_page.OptionsPage,
    "Uncertainty": UncertaintyPage,
    "Drawings": DrawingsPage,
    "History": HistoryPage,
}
