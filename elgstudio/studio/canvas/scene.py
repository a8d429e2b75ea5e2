"""Keeps the items in step with a graph, touching only those that differ."""

from collections.abc import Collection
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGraphicsScene

from elgstudio.drawing.geometry import Bounds, Point, union
from elgstudio.drawing.shapes import bounds_of
from elgstudio.graph.edits import Link, all_links
from elgstudio.graph.model import Graph
from elgstudio.graph.picture.boxes import box_states
from elgstudio.graph.picture.links import ends_of
from elgstudio.graph.picture.page import draw_page
from elgstudio.graph.picture.style import Style
from elgstudio.studio.canvas.items import BoxItem, LinkItem, ShapesItem
from elgstudio.studio.canvas.painting import to_rect

_ROOM_AROUND = 2000
_OVER_ALL = 10


class GraphScene(QGraphicsScene):
    """`overlay` is for what a gesture shows while it lasts."""

    def __init__(self, graph: Graph, path: Path, style: Style) -> None:
        super().__init__()
        # Qt's index costs more to keep up during a drag than it saves.
        self.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.boxes: list[BoxItem] = []
        self.links: dict[Link, LinkItem] = {}
        self.page, self.overlay = ShapesItem(), ShapesItem(_OVER_ALL)
        self.addItem(self.page)
        self.addItem(self.overlay)
        self.graph = graph
        self.restyle(path, style)

    def restyle(self, path: Path, style: Style) -> None:
        self.picture_style, self._path = style, path
        self.setBackgroundBrush(QColor(style.palette.paper))
        for box in self.boxes:
            box.show_state(box.state, style)
        for link in self.links.values():
            link.join(*link.ends, style)
        self.show_graph(self.graph)

    def show_graph(self, graph: Graph) -> None:
        self.preview(graph)
        content = self.content()
        self.page.set_shapes(draw_page(content, self.picture_style, self._path, _date(self._path)))
        room = to_rect(content.grown(_ROOM_AROUND))
        self.setSceneRect(room.united(self.sceneRect()))

    def preview(self, graph: Graph) -> None:
        """Boxes and links alone, which is all that need follow a drag."""
        if len(graph.boxes) != len(self.boxes):
            self.clearSelection()
        self.graph = graph
        self._show_boxes(graph)
        self._show_links(graph)

    def content(self) -> Bounds:
        boxes = (bounds_of(box.shapes).moved(Point(box.x(), box.y())) for box in self.boxes)
        return union([*boxes, *(link.route.bounds for link in self.links.values())])

    def item_at(self, point: QPointF) -> BoxItem | LinkItem | None:
        """A box's own body wins over the handle of its neighbour."""
        found = [item for item in self.items(point) if isinstance(item, BoxItem | LinkItem)]
        for item in found:
            if isinstance(item, BoxItem) and _body(item).contains(point):
                return item
        return found[0] if found else None

    def box_at(self, point: QPointF) -> BoxItem | None:
        item = self.item_at(point)
        return item if isinstance(item, BoxItem) else None

    def selected_boxes(self) -> list[int]:
        return [box.number for box in self.boxes if box.isSelected()]

    def selected_links(self) -> list[Link]:
        return [link for link, item in self.links.items() if item.isSelected()]

    def select(self, boxes: Collection[int] = (), links: Collection[Link] = ()) -> None:
        """Tells of the change once, however many items it concerns."""
        self.blockSignals(True)
        self.clearSelection()
        for item in [*(self.boxes[n] for n in boxes), *(self.links[link] for link in links)]:
            item.setSelected(True)
        self.blockSignals(False)
        self.selectionChanged.emit()

    def _show_boxes(self, graph: Graph) -> None:
        while len(self.boxes) > len(graph.boxes):
            self.removeItem(self.boxes.pop())
        for number, state in enumerate(box_states(graph)):
            if number == len(self.boxes):
                self.boxes.append(BoxItem(number, state, self.picture_style))
                self.addItem(self.boxes[number])
            elif state != self.boxes[number].state:
                self.boxes[number].show_state(state, self.picture_style)
            self.boxes[number].setPos(graph.boxes[number].x, graph.boxes[number].y)

    def _show_links(self, graph: Graph) -> None:
        ends = [ends_of(box, self.boxes[n].picture) for n, box in enumerate(graph.boxes)]
        links = all_links(graph)
        for link in self.links.keys() - links:
            self.removeItem(self.links.pop(link))
        for link in links:
            joined = (ends[link[0]], ends[link[1]])
            if link not in self.links:
                self.links[link] = LinkItem(link, *joined, self.picture_style)
                self.addItem(self.links[link])
            elif self.links[link].ends != joined:
                self.links[link].join(*joined, self.picture_style)


def _body(box: BoxItem) -> QRectF:
    return box.mapRectToScene(to_rect(box.picture.body))


def _date(path: Path) -> str:
    """When the file was last written; now, if it never was."""
    moment = datetime.now()
    with suppress(OSError):
        moment = datetime.fromtimestamp(path.stat().st_mtime)
    return f"{moment:%Y-%m-%d %H:%M}"
