"""What is said about a box on the canvas: a problem, a step of a path, a count, a verdict."""

from typing import NamedTuple

from elgstudio.drawing.fonts import Font
from elgstudio.drawing.geometry import Bounds, Point
from elgstudio.drawing.shapes import Rectangle, Shape
from elgstudio.graph.picture.style import Style

_FONT = Font("Arial", 9, bold=True)
_RIM = 3


class Mark(NamedTuple):
    """A rim of `colour` round the box, and a `label` above it."""

    colour: str
    label: str = ""
    tip: str = ""


def draw_mark(mark: Mark, body: Bounds, style: Style, level: int) -> tuple[Shape, list[Shape]]:
    """The rim, which goes under the box; and the label, which is the `level`th above it."""
    rim = Rectangle(body.grown(_RIM), fill=mark.colour)
    if not mark.label:
        return rim, []
    corner = Point(body.left, body.top - _RIM - (level + 1) * (_FONT.line_height + 2) + 1)
    text = style.text(mark.label, corner, _FONT, style.palette.paper)
    plate = text.bounds.grown(1)._replace(left=body.left - _RIM, right=text.bounds.right + _RIM)
    return rim, [Rectangle(plate, fill=mark.colour), text]
