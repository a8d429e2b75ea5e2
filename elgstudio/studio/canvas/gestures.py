"""What the mouse means on the canvas. One gesture is one undo step."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QPointF, Qt, Signal
from PySide6.QtWidgets import QApplication

from elgstudio.drawing.geometry import Point
from elgstudio.drawing.shapes import Polygon
from elgstudio.errors import ElgError
from elgstudio.graph import edits
from elgstudio.studio.canvas.drags import BandDrag, Drag, LinkDrag, MoveDrag
from elgstudio.studio.canvas.items import BoxItem
from elgstudio.studio.canvas.scene import GraphScene
from elgstudio.studio.canvas.view import GraphView
from elgstudio.studio.document import Document

_Keys = Qt.KeyboardModifier


class Gestures(QObject):
    """`settle` finishes any typing before a gesture starts, and says whether it could."""

    box_added = Signal(int)
    edit_requested = Signal(int)
    call_clicked = Signal(str)
    refused = Signal(str)

    def __init__(
        self, document: Document, scene: GraphScene, view: GraphView, settle: Callable[[], bool]
    ) -> None:
        super().__init__(view)
        self._document, self._scene, self._view, self._settle = document, scene, view, settle
        self._drag: Drag | None = None
        self._waiting_at: QPointF | None = None
        view.pressed.connect(self._press)
        view.double_clicked.connect(self._double_click)
        view.moved.connect(self._move)
        view.released.connect(self._release)
        document.changed.connect(self._drop_drag)

    def add_box(self, point: QPointF, sources: list[int]) -> None:
        graph, at = self._document.graph, point.toPoint()
        sources = [source for source in sources if edits.can_link_from(graph, source)]
        self._document.apply("Add Box", edits.add_box(graph, "<E>", at.x(), at.y(), sources))
        self.box_added.emit(len(graph.boxes))

    def cancel(self) -> None:
        if self._drag is None:
            self._scene.select()
        self._drop_drag()
        self._scene.preview(self._document.graph)

    def _press(self, point: QPointF, keys: _Keys) -> None:
        if not self._settle():
            return
        item = self._scene.item_at(point)
        call = item.call_at(point) if isinstance(item, BoxItem) else None
        if call is not None and keys & _Keys.AltModifier:
            self.call_clicked.emit(call)
        elif keys & _Keys.ControlModifier and not isinstance(item, BoxItem):
            self.add_box(point, self._scene.selected_boxes())
        elif item is not None and keys & (_Keys.ShiftModifier | _Keys.ControlModifier):
            item.setSelected(not item.isSelected())
        else:
            if not keys & _Keys.ShiftModifier and not (item and item.isSelected()):
                self._scene.select()
            if item is not None:
                item.setSelected(True)
            self._drag, self._waiting_at = self._drag_from(point), point

    def _drag_from(self, point: QPointF) -> Drag:
        box = self._scene.box_at(point)
        if box is None:
            return BandDrag(self._scene, point)
        if self._starts_link(box, point):
            return LinkDrag(self._document, self._scene, box.number, self.add_box)
        return MoveDrag(self._document, self._scene, point)

    def _double_click(self, point: QPointF, keys: _Keys) -> None:
        if keys != _Keys.NoModifier or not self._settle():
            return
        if box := self._scene.box_at(point):
            self.edit_requested.emit(box.number)
        else:
            self.add_box(point, [])

    def _move(self, point: QPointF) -> None:
        if self._drag is None:
            self._hover(point)
            return
        if self._waiting_at is not None:
            travelled = (point - self._waiting_at).manhattanLength() * self._view.zoom
            if travelled < QApplication.startDragDistance() / 2:
                return
            self._waiting_at = None
        self._drag.move(point)

    def _release(self, point: QPointF) -> None:
        drag, was_click = self._drag, self._waiting_at is not None
        try:
            if drag is not None and not was_click:
                drag.finish(point)
            elif isinstance(drag, MoveDrag) and (box := self._scene.box_at(point)):
                self._scene.select([box.number])
        except ElgError as error:
            self.refused.emit(error.cause)
        finally:
            self._drop_drag()

    def _hover(self, point: QPointF) -> None:
        """Show the handle, since a box with no link out has no triangle to drag from."""
        box = self._scene.box_at(point)
        linkable = box is not None and edits.can_link_from(self._document.graph, box.number)
        self._scene.overlay.set_shapes([self._handle(box)] if box and linkable else [])
        on_handle = box is not None and self._starts_link(box, point)
        cursor = Qt.CursorShape.CrossCursor if on_handle else Qt.CursorShape.ArrowCursor
        self._view.viewport().setCursor(cursor)

    def _handle(self, box: BoxItem) -> Polygon:
        area, style = box.mapRectToScene(box.handle()), self._scene.picture_style
        base = box.x() + box.picture.exit.x
        tip = area.left() if style.settings.right_to_left else area.right()
        corners = (Point(base, box.y() - 4), Point(tip, box.y()), Point(base, box.y() + 4))
        return Polygon(corners, fill=style.palette.selection)

    def _starts_link(self, box: BoxItem, point: QPointF) -> bool:
        on_handle = box.handle().contains(box.mapFromScene(point))
        return on_handle and edits.can_link_from(self._document.graph, box.number)

    def _drop_drag(self) -> None:
        self._drag = self._waiting_at = None
        self._scene.overlay.set_shapes([])
