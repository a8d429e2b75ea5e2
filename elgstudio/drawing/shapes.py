"""The shapes that a picture is made of. Colours are `#RRGGBB`; None paints nothing."""

from collections.abc import Iterable
from typing import NamedTuple

from elgstudio.drawing.fonts import Font
from elgstudio.drawing.geometry import Bounds, Point, around, union

HALO_WIDTH = 3


class Rectangle(NamedTuple):
    bounds: Bounds
    stroke: str | None = None
    fill: str | None = None


class Ellipse(NamedTuple):
    bounds: Bounds
    stroke: str | None = None
    fill: str | None = None


class Polygon(NamedTuple):
    points: tuple[Point, ...]
    stroke: str | None = None
    fill: str | None = None

    @property
    def bounds(self) -> Bounds:
        return around(self.points)


class Line(NamedTuple):
    start: Point
    end: Point
    stroke: str

    @property
    def bounds(self) -> Bounds:
        return around((self.start, self.end))


class Curve(NamedTuple):
    """Cubic Bézier arcs, end to end. Each is two control points and its end."""

    start: Point
    arcs: tuple[tuple[Point, Point, Point], ...]
    stroke: str

    @property
    def bounds(self) -> Bounds:
        return around((self.start, *(point for arc in self.arcs for point in arc)))


class Text(NamedTuple):
    """One line of plain text. `corner` is its top left, and `width` is as measured.

    A `halo` is a rim round the letters, which keeps them legible where a line runs behind.
    """

    text: str
    corner: Point
    width: float
    font: Font
    colour: str
    halo: str | None = None

    @property
    def baseline(self) -> Point:
        return Point(self.corner.x, self.corner.y + self.font.ascent)

    @property
    def bounds(self) -> Bounds:
        x, y = self.corner
        return Bounds(x, y, x + self.width, y + self.font.line_height)


class Group(NamedTuple):
    """Shapes whose coordinates count from `origin`."""

    origin: Point
    shapes: tuple["Shape", ...]

    @property
    def bounds(self) -> Bounds:
        return bounds_of(self.shapes).moved(self.origin)


Shape = Rectangle | Ellipse | Polygon | Line | Curve | Text | Group


def bounds_of(shapes: Iterable[Shape]) -> Bounds:
    return union(shape.bounds for shape in shapes)
