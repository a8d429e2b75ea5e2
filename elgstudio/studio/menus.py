"""Every command of the studio."""

from collections.abc import Callable

from elgstudio.studio.actions import SEPARATOR, Command, Menus
from elgstudio.studio.canvas.view import ZOOM_STEP
from elgstudio.studio.editor import GraphEditor
from elgstudio.studio.filing import Filing
from elgstudio.studio.search.panel import SearchPanel
from elgstudio.studio.tabs import GraphTabs


def menus(
    tabs: GraphTabs, filing: Filing, search: SearchPanel, quit: Callable[[], object]
) -> Menus:
    def on_graph(
        title: str,
        keys: tuple[str, ...],
        run: Callable[[GraphEditor], object],
        enabled: Callable[[GraphEditor], bool] = lambda editor: True,
    ) -> Command:
        return Command(
            title,
            keys,
            lambda: tabs.current is not None and run(tabs.current),
            lambda: tabs.current is not None and enabled(tabs.current),
        )

    return {
        "&File": [
            Command("&New Graph", ("Ctrl+N",), filing.new),
            Command("&Open…", ("Ctrl+O",), filing.choose_and_open),
            SEPARATOR,
            on_graph("&Save", ("Ctrl+S",), filing.save),
            on_graph("Save &As…", ("Ctrl+Shift+S",), filing.save_as),
            SEPARATOR,
            on_graph("&Close", ("Ctrl+W",), filing.close),
            Command("&Quit", ("Ctrl+Q",), quit),
        ],
        "&Edit": [
            on_graph(
                "&Undo",
                ("Ctrl+Z",),
                lambda editor: editor.document.history.undo(),
                lambda editor: editor.document.history.canUndo(),
            ),
            on_graph(
                "&Redo",
                ("Ctrl+Shift+Z", "Ctrl+Y"),
                lambda editor: editor.document.history.redo(),
                lambda editor: editor.document.history.canRedo(),
            ),
            SEPARATOR,
            on_graph("Add &Box", ("Ctrl+B",), GraphEditor.add_box),
            on_graph("&Edit Box", ("F2",), GraphEditor.edit_selected),
            on_graph("&Delete", ("Del", "Backspace"), GraphEditor.delete_selected),
            on_graph("Select &All", ("Ctrl+A",), GraphEditor.select_all),
            SEPARATOR,
            on_graph("Open Sub&graph", ("Ctrl+G",), GraphEditor.open_selected_calls),
        ],
        "&View": [
            on_graph("Zoom &In", ("Ctrl++", "Ctrl+="), lambda tab: tab.view.zoom_by(ZOOM_STEP)),
            on_graph("Zoom &Out", ("Ctrl+-",), lambda tab: tab.view.zoom_by(1 / ZOOM_STEP)),
            on_graph("&Actual Size", ("Ctrl+1",), lambda tab: tab.view.zoom_by(1 / tab.view.zoom)),
            on_graph("&Whole Graph", ("Ctrl+0",), lambda tab: tab.view.fit()),
        ],
        "&Search": [
            on_graph("&Locate", ("Ctrl+L",), lambda tab: search.locate_requested.emit()),
            Command("&Stop", ("Ctrl+.",), search.stop),
            SEPARATOR,
            Command("Choose &Texts…", ("Ctrl+T",), search.bar.choose_texts),
            Command("Choose an &Alphabet…", (), search.bar.choose_alphabet),
            Command("Add &Dictionaries…", (), search.bar.add_dictionaries),
        ],
    }
