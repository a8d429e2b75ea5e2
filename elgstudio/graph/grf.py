"""The .grf format. What was not edited is written back exactly as it was read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from elgstudio.errors import ElgError, Place, located, shorten, warn
from elgstudio.graph.header import complete_header
from elgstudio.text.decoding import Decoded, decode

_LINE = re.compile(r"([^\r\n]*)(\r\n|\r|\n|\Z)")
_BOX_LINE = re.compile(r'\s*s?"((?:[^"\\]++|\\.)*+)"(.*)', re.DOTALL)
_INTEGER = re.compile(r"\s*(-?[0-9]{1,9})(?![0-9])")
_STORED_ESCAPE = re.compile(r'\\\\\\"|\\.', re.DOTALL)
_SHOWN_ESCAPE = re.compile(r'\\.|"', re.DOTALL)
_SHOWN = {r"\\\"": r"\"", r"\"": '"'}
_STORED = {shown: stored for stored, shown in _SHOWN.items()}


@dataclass(frozen=True, slots=True)
class Box:
    """`text` is as the user types it; `x` and `y` are the middle of the box's left side."""

    text: str
    x: int = 0
    y: int = 0
    links: tuple[int, ...] = ()
    line: str | None = field(default=None, compare=False, repr=False)


class Original(NamedTuple):
    """The file that a graph was read from. `header` and `trailer` keep their line ends."""

    file: Decoded
    header: tuple[str, ...]
    boxes: tuple[Box, ...]
    trailer: str
    line_end: str


def parse_grf(data: bytes, path: Path) -> Original:
    if path.suffix.lower() == ".fst2":
        raise ElgError(
            "this is a compiled graph. Give the .grf file it was made from.", Place(path)
        )
    file = decode(data, path)
    lines = [line[0] for line in _LINE.finditer(file.text) if line[0]]
    closing = next((n for n, line in enumerate(lines) if n and line.strip() == "#"), None)
    if closing is None:
        raise ElgError('this is no graph: no line "#" closes its header.', Place(path))
    count = _box_count(lines[closing + 1 : closing + 2], Place(path, closing + 2))
    first = closing + 2
    boxes = []
    for number, line in enumerate(lines[first : first + count], first + 1):
        with located(Place(path, number)):
            boxes.append(_parse_box(line, count))
    if len(boxes) < count:
        cause = f"the graph is cut short: it announces {count} boxes and holds {len(boxes)}."
        raise ElgError(cause, Place(path, len(lines)))
    trailer = "".join(lines[first + count :])
    return Original(file, tuple(lines[:closing]), tuple(boxes), trailer, _line_end(lines[closing]))


def format_grf(
    boxes: Sequence[Box], original: Original | None, path: Path, header: tuple[str, ...]
) -> bytes:
    if original is None:
        original = Original(Decoded(""), (), (), "", "\n")
    elif (tuple(boxes), header) == (original.boxes, original.header):
        return original.file.encode()
    end = original.line_end
    lines = [*complete_header(header, end), f"#{end}", f"{len(boxes)}{end}"]
    for number, box in enumerate(boxes):
        with located(Place(path, box=number, quote=box.text)):
            lines.append(_format_box(box, end))
    text = "".join(lines) + original.trailer
    try:
        return original.file._replace(text=text).encode()
    except UnicodeEncodeError:
        warn(f"saved as UTF-8, since {original.file.encoding} cannot hold its text.", Place(path))
        return text.encode("utf-8", "replace")


def stored_text(text: str) -> str:
    """Box text as a file holds it. Refuses the few texts that the format cannot hold."""
    stored = _SHOWN_ESCAPE.sub(lambda escape: _STORED.get(escape[0], escape[0]), text)
    if "\n" in text or "\r" in text:
        raise ElgError("a box cannot hold a line break. Separate its lines with +.")
    if re.search("[\0\ud800-\udfff]", text):
        raise ElgError("a box cannot hold a zero character, or half of a surrogate pair.")
    if (len(text) - len(text.rstrip("\\"))) % 2:
        raise ElgError("a box cannot end with a lone \\. To match a backslash, write \\\\.")
    if _shown_text(stored) != text:
        raise ElgError(
            'a .grf file cannot hold \\\\ straight before a ". Put a space between them.'
        )
    return stored


def _shown_text(stored: str) -> str:
    return _STORED_ESCAPE.sub(lambda escape: _SHOWN.get(escape[0], escape[0]), stored)


def _box_count(lines: list[str], place: Place) -> int:
    count = _INTEGER.fullmatch(lines[0].rstrip()) if lines else None
    if count is None:
        raise ElgError("this line should give the number of boxes.", place)
    if int(count[1]) < 2:
        raise ElgError("a graph has at least 2 boxes, its start and its end.", place)
    return int(count[1])


def _parse_box(line: str, count: int | None = None) -> Box:
    parts = _BOX_LINE.match(line)
    if parts is None:
        raise ElgError(f"this should be a box, with its text in quotes: {shorten(line.strip())}")
    numbers, at = [], 0
    while number := _INTEGER.match(parts[2], at):
        numbers.append(int(number[1]))
        at = number.end()
    if len(numbers) < 3 or not 0 <= numbers[2] <= len(numbers) - 3:
        raise ElgError("this box lacks its position, or some of its links.")
    links = tuple(numbers[3 : 3 + numbers[2]])
    for link in links:
        if count is not None and not 0 <= link < count:
            raise ElgError(f"this box links to box {link}, but the last box is {count - 1}.")
    return Box(_shown_text(parts[1]), numbers[0], numbers[1], links, line)


def _format_box(box: Box, line_end: str) -> str:
    if box.line is not None and _parse_box(box.line) == box:
        return box.line if _line_end(box.line) else box.line + line_end
    numbers = "".join(f"{number} " for number in (box.x, box.y, len(box.links), *box.links))
    return f'"{stored_text(box.text)}" {numbers}{line_end}'


def _line_end(line: str) -> str:
    return line[len(line.rstrip("\r\n")) :]
