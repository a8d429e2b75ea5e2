"""The way into the studio."""

import signal
import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

from elgstudio.studio.window import Window


def run(path: Path | None) -> int:
    """Show a graph, a folder of graphs or, with None, the examples. Returns the exit status."""
    application = QApplication.instance() or QApplication(sys.argv[:1])
    application.setApplicationName("ELG Studio")
    window = Window()
    window.show()
    window.start_on(path)
    # Python's own handler would never run while Qt waits for events.
    handler = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        return application.exec()
    finally:
        signal.signal(signal.SIGINT, handler)
