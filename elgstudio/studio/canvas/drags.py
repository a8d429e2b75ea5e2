"""What happens between a press and a release. A drag edits the document once, when it ends."""

from collections.abc import Callable
from typing import Protocol

from PySide6.QtCore import QPointF

from elgstudio.drawing.geometry import Bounds, Point, around
from elgstudio.drawing.shapes import Rectangle
from elgstudio.graph import edits
from elgstudio.graph.model import Graph
from elgstudio.graph.picture.links import Ends, draw_link, ends_of
from elgstudio.studio.canvas.items import BoxItem, LinkItem
from elgstudio.studio.canvas.painting import to_rect
from elgstudio.studio.canvas.scene import GraphScene
from elgstudio.studio.document import Document


class Drag(Protocol):
    def move(self, point: QPointF) -> None: ...

    def finish(self, point: QPointF) -> None: ...


class MoveDrag:
    def __init__(self, document: Document, scene: GraphScene, origin: QPointF) -> None:
        self._document, self._scene, self._origin = document, scene, origin
        self._boxes = set(scene.selected_boxes())

    def move(self, point: QPointF) -> None:
        self._scene.preview(self._moved(point))

    def finish(self, point: QPointF) -> None:
        self.move(point)
        self._document.apply("Move", self._moved(point))

    def _moved(self, point: QPointF) -> Graph:
        by = (point - self._origin).toPoint()
        return edits.move_boxes(self._document.graph, self._boxes, by.x(), by.y())


class LinkDrag:
    """`add_box` is called with the point and the source, if the link is dropped on no box."""

    def __init__(
        self,
        document: Document,
        scene: GraphScene,
        source: int,
        add_box: Callable[[QPointF, list[int]], None],
    ) -> None:
        self._document, self._scene, self._source, self._add_box = document, scene, source, add_box

    def move(self, point: QPointF) -> None:
        style, at = self._scene.picture_style, Point(point.x(), point.y())
        box = self._scene.box_at(point)
        target = Ends(around([at]), at, at) if box is None else self._ends(box.number)
        link = draw_link(self._ends(self._source), target, style)
        colour = style.palette.selection
        halo = [] if box is None else [Rectangle(target.extent.grown(2), colour)]
        self._scene.overlay.set_shapes([link._replace(stroke=colour), *halo])

    def finish(self, point: QPointF) -> None:
        box = self._scene.box_at(point)
        if box is None:
            self._add_box(point, [self._source])
        else:
            linked = edits.add_link(self._document.graph, self._source, box.number)
            self._document.apply("Link", linked)

    def _ends(self, number: int) -> Ends:
        return ends_of(self._document.graph.boxes[number], self._scene.boxes[number].picture)


class BandDrag:
    """Adds to the selection the boxes that the band touches; if it touches none, the links."""

    def __init__(self, scene: GraphScene, origin: QPointF) -> None:
        self._scene, self._origin = scene, Point(origin.x(), origin.y())
        self._boxes, self._links = scene.selected_boxes(), scene.selected_links()

    def move(self, point: QPointF) -> None:
        band = around([self._origin, Point(point.x(), point.y())])
        self._scene.overlay.set_shapes(
            [Rectangle(band, self._scene.picture_style.palette.selection)]
        )
        self._select(band)

    def finish(self, point: QPointF) -> None:
        self.move(point)

    def _select(self, band: Bounds) -> None:
        touched = self._scene.items(to_rect(band))
        boxes = [item.number for item in touched if isinstance(item, BoxItem)]
        links = [] if boxes else [item.link for item in touched if isinstance(item, LinkItem)]
        self._scene.select([*self._boxes, *boxes], [*self._links, *links])
