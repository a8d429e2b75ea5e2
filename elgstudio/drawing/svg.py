"""Shapes as an SVG document."""

import re
from collections.abc import Sequence
from html import escape

from elgstudio.drawing.geometry import Bounds, Point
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
    bounds_of,
)

_MARGIN = 10
_FORBIDDEN_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def to_svg(shapes: Sequence[Shape], background: str | None = "#FFFFFF") -> str:
    page = bounds_of(shapes).grown(_MARGIN)
    elements = map(_element, [Rectangle(page, fill=background), *shapes])
    return _tag(
        "svg",
        "\n".join(["", *elements, ""]),
        xmlns="http://www.w3.org/2000/svg",
        width=page.width,
        height=page.height,
        viewBox=_points(Point(page.left, page.top), Point(page.width, page.height)),
    )


def _element(shape: Shape) -> str:
    match shape:
        case Rectangle(bounds, stroke, fill):
            return _tag("rect", **_rectangle(bounds), stroke=stroke, fill=fill)
        case Ellipse(bounds, stroke, fill):
            return _tag("ellipse", **_ellipse(bounds), stroke=stroke, fill=fill)
        case Polygon(points, stroke, fill):
            return _tag("polygon", points=_points(*points), stroke=stroke, fill=fill)
        case Line(start, end, stroke):
            return _tag("path", d=f"M {_points(start)} L {_points(end)}", stroke=stroke)
        case Curve(start, arcs, stroke):
            steps = " ".join(f"C {_points(*arc)}" for arc in arcs)
            return _tag("path", d=f"M {_points(start)} {steps}", stroke=stroke, fill=None)
        case Text():
            return _text(shape)
        case Group(origin, shapes):
            content = "".join(map(_element, shapes))
            return _tag("g", content, transform=f"translate({_points(origin)})")


def _rectangle(bounds: Bounds) -> dict[str, float]:
    return {"x": bounds.left, "y": bounds.top, "width": bounds.width, "height": bounds.height}


def _ellipse(bounds: Bounds) -> dict[str, float]:
    rx, ry = bounds.width / 2, bounds.height / 2
    return {"cx": bounds.left + rx, "cy": bounds.top + ry, "rx": rx, "ry": ry}


def _text(text: Text) -> str:
    """`textLength` keeps the text in its box whatever font the reader has."""
    *named, generic = (re.sub(r"['\\]", "", family) for family in text.font.families)
    return _tag(
        "text",
        _plain(text.text),
        x=text.baseline.x,
        y=text.baseline.y,
        fill=text.colour,
        stroke=text.halo,
        stroke_width=HALO_WIDTH,
        stroke_linejoin="round",
        paint_order="stroke",
        font_family=", ".join([*(f"'{family}'" for family in named), generic]),
        font_size=text.font.size,
        font_weight="bold" if text.font.bold else "normal",
        font_style="italic" if text.font.italic else "normal",
        textLength=text.width,
        lengthAdjust="spacingAndGlyphs",
        style="white-space: pre",
    )


def _tag(name: str, content: str = "", /, **attributes: str | float | None) -> str:
    written = "".join(
        f' {key.replace("_", "-")}="{_value(value)}"' for key, value in attributes.items()
    )
    return f"<{name}{written}>{content}</{name}>"


def _value(value: str | float | None) -> str:
    if value is None:
        return "none"
    return _plain(value) if isinstance(value, str) else f"{round(value, 2):.12g}"


def _points(*points: Point) -> str:
    return " ".join(f"{_value(x)} {_value(y)}" for x, y in points)


def _plain(text: str) -> str:
    return escape(_FORBIDDEN_IN_XML.sub("\ufffd", text))
