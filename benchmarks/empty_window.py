"""What Fluebook's start is compared with."""

from PySide6.QtWidgets import QApplication, QMainWindow

if __name__ == "__main__":
    application = QApplication([])
    window = QMainWindow()
    window.setWindowTitle("Empty window")
    window.resize(1340, 700)
    window.show()
    application.exec()
