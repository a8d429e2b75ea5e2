"""`drawing` shapes on a QPainter, and text measured with the fonts that paint it."""

from collections.abc import Iterable
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen

from elgstudio.drawing.fonts import Font
from elgstudio.drawing.geometry import Bounds
from elgstudio.drawing.shapes import (
    HALO_WIDTH,
    Curve,
    Ellipse,
    Group,
    Line,
    Polygon,
    Rectangle,
    Shape,
    Text,
)

# Text is set at one large size and scaled, so that rounding cannot change its width with the zoom.
_MASTER_SIZE = 96
_STROKE_WIDTH = 0.8
_SMALLEST_LEGIBLE = 2.5


def measure(text: str, font: Font) -> float:
    return _metrics(font).horizontalAdvance(text) * font.size / _MASTER_SIZE


def paint(painter: QPainter, shapes: Iterable[Shape]) -> None:
    scale = painter.worldTransform().m11()
    for shape in shapes:
        match shape:
            case Text():
                if shape.font.size * scale >= _SMALLEST_LEGIBLE:
                    _paint_text(painter, shape)
            case Group(origin, members):
                painter.save()
                painter.translate(*origin)
                paint(painter, members)
                painter.restore()
            case Line() | Curve():
                painter.strokePath(outline(shape), pen(shape.stroke))
            case _:
                painter.setPen(pen(shape.stroke))
                painter.setBrush(QBrush(QColor(shape.fill)) if shape.fill else QBrush())
                painter.drawPath(outline(shape))


def outline(shape: Rectangle | Ellipse | Polygon | Line | Curve) -> QPainterPath:
    path = QPainterPath()
    match shape:
        case Rectangle():
            path.addRect(to_rect(shape.bounds))
        case Ellipse():
            path.addEllipse(to_rect(shape.bounds))
        case Polygon():
            path.addPolygon([QPointF(*point) for point in shape.points])
            path.closeSubpath()
        case Line():
            path.moveTo(*shape.start)
            path.lineTo(*shape.end)
        case Curve():
            path.moveTo(*shape.start)
            for first, second, end in shape.arcs:
                path.cubicTo(*first, *second, *end)
    return path


def to_rect(bounds: Bounds) -> QRectF:
    return QRectF(bounds.left, bounds.top, bounds.width, bounds.height)


def _paint_text(painter: QPainter, text: Text) -> None:
    painter.save()
    painter.translate(*text.baseline)
    painter.scale(text.font.size / _MASTER_SIZE, text.font.size / _MASTER_SIZE)
    if text.halo:
        _paint_halo(painter, text, text.halo)
    painter.setFont(_master(text.font))
    painter.setPen(QColor(text.colour))
    painter.drawText(QPointF(0, 0), text.text)
    painter.restore()


def _paint_halo(painter: QPainter, text: Text, colour: str) -> None:
    letters = QPainterPath()
    letters.addText(0, 0, _master(text.font), text.text)
    pen = QPen(QColor(colour), HALO_WIDTH * _MASTER_SIZE / text.font.size)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    painter.strokePath(letters, pen)


@lru_cache(maxsize=256)
def pen(colour: str | None) -> QPen:
    return QPen(QColor(colour), _STROKE_WIDTH) if colour else QPen(Qt.PenStyle.NoPen)


@lru_cache(maxsize=64)
def _metrics(font: Font) -> QFontMetricsF:
    return QFontMetricsF(_master(font))


@lru_cache(maxsize=64)
def _master(font: Font) -> QFont:
    master = QFont()
    master.setFamilies(list(font.families))
    master.setPixelSize(_MASTER_SIZE)
    master.setBold(font.bold)
    master.setItalic(font.italic)
    master.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return master
