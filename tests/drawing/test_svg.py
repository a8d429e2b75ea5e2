from xml.etree import ElementTree

from hypothesis import given
from hypothesis import strategies as st

from elgstudio.drawing.fonts import Font, estimated_width
from elgstudio.drawing.geometry import Bounds, Point
from elgstudio.drawing.shapes import Curve, Ellipse, Group, Rectangle, Text
from elgstudio.drawing.svg import to_svg

TIMES = Font("Times New Roman", 10)


def parsed(*shapes):
    return ElementTree.fromstring(to_svg(shapes).encode())


def test_the_page_holds_every_shape_with_a_margin():
    circle = Ellipse(Bounds(0, 0, 20, 20), "#000000")
    svg = parsed(Rectangle(Bounds(-30, 5, 0, 10)), Group(Point(100, 50), (circle,)))
    assert svg.get("viewBox") == "-40 -5 170 85"
    assert svg.find("{*}g").get("transform") == "translate(100 50)"
    assert svg.find("{*}g/{*}ellipse").get("rx") == "10"


def test_a_curve_is_not_filled():
    arc = (Point(1, 2), Point(3, 4), Point(5, 6.125))
    path = parsed(Curve(Point(0, 0), (arc,), "#000000")).find("{*}path")
    assert (path.get("d"), path.get("fill")) == ("M 0 0 C 1 2 3 4 5 6.12", "none")


def test_markup_in_a_text_stays_text():
    markup = '<script>alert("&")</script>'
    svg = parsed(Text(markup, Point(0, 0), 80, TIMES, "#000000"))
    assert svg.find("{*}text").text == markup
    assert svg.find(".//{*}script") is None


@given(st.text(), st.text())
def test_any_text_and_font_name_give_well_formed_xml(text, family):
    svg = parsed(Text(text, Point(0, 0), 10, Font(family, 10), "#000000"))
    assert len(svg.find("{*}text")) == 0


def test_stand_ins_are_of_the_same_kind_as_the_font():
    assert "Liberation Serif" in TIMES.families
    assert "Liberation Sans" in Font("Microsoft Sans Serif", 10).families
    assert "Liberation Mono" in Font("Courier New", 10).families


def test_estimated_widths_know_narrow_wide_and_combining_characters():
    widths = [estimated_width(text, TIMES) for text in ("i", "e", "e\u0301", "語")]
    assert widths[0] < widths[1] == widths[2] < widths[3]
