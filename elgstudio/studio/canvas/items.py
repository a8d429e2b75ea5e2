"""The things on the canvas. They paint and can be found under the pointer; they edit nothing."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPainterPathStroker, QPen
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from elgstudio.drawing.shapes import Curve, Line, Shape, bounds_of
from elgstudio.graph.edits import Link
from elgstudio.graph.picture.boxes import TRIANGLE_WIDTH, BoxState, draw_box
from elgstudio.graph.picture.links import Ends, draw_link
from elgstudio.graph.picture.style import Style
from elgstudio.studio.canvas.painting import outline, paint, to_rect

_REACH = 5
_PAGE, _LINKS, _BOXES = range(3)


class ShapesItem(QGraphicsItem):
    """Shapes that the pointer passes through."""

    def __init__(self, layer: float = _PAGE) -> None:
        super().__init__()
        self.shapes: Sequence[Shape] = ()
        self._rect = QRectF()
        self.setZValue(layer)

    def set_shapes(self, shapes: Sequence[Shape]) -> None:
        if shapes != self.shapes:
            self.prepareGeometryChange()
            self.shapes = shapes
            self._rect = to_rect(bounds_of(shapes).grown(2 * _REACH)) if shapes else QRectF()

    def boundingRect(self) -> QRectF:
        return self._rect

    def shape(self) -> QPainterPath:
        return QPainterPath()

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        paint(painter, self.shapes)


class BoxItem(ShapesItem):
    def __init__(self, number: int, state: BoxState, style: Style) -> None:
        super().__init__(_BOXES)
        self.number = number
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIsSelectable)
        self.show_state(state, style)

    def show_state(self, state: BoxState, style: Style) -> None:
        self.state, self._style = state, style
        self.picture = draw_box(state, style)
        self.set_shapes(self.picture.shapes)

    def handle(self) -> QRectF:
        """Where a drag starts a link: the triangle, or the place where it would be."""
        exit_x, body = self.picture.exit.x, self.picture.body
        inside = min(TRIANGLE_WIDTH if self.state.has_exits else 2, body.width / 3)
        forwards = -1 if self._style.settings.right_to_left else 1
        inner = QPointF(exit_x - forwards * inside, body.top)
        return QRectF(inner, QPointF(exit_x + forwards * (_REACH + 2), body.bottom)).normalized()

    def call_at(self, point: QPointF) -> str | None:
        inside = self.mapFromScene(point)
        return next((call for at, call in self.picture.calls if to_rect(at).contains(inside)), None)

    def shape(self) -> QPainterPath:
        path = QPainterPath()
        path.addRect(to_rect(self.picture.body).united(self.handle()))
        return path

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        selected = self.isSelected()
        paint(painter, draw_box(self.state, self._style, True).shapes if selected else self.shapes)


class LinkItem(ShapesItem):
    def __init__(self, link: Link, source: Ends, target: Ends, style: Style) -> None:
        super().__init__(_LINKS)
        self.link = link
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIsSelectable)
        self.join(source, target, style)

    def join(self, source: Ends, target: Ends, style: Style) -> None:
        self.ends = (source, target)
        self.route: Line | Curve = draw_link(source, target, style)
        self._selection = style.palette.selection
        self.set_shapes((self.route,))

    def shape(self) -> QPainterPath:
        stroker = QPainterPathStroker()
        stroker.setWidth(_REACH)
        return stroker.createStroke(outline(self.route))

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        if self.isSelected():
            painter.strokePath(outline(self.route), QPen(QColor(self._selection), 2))
        else:
            paint(painter, self.shapes)
