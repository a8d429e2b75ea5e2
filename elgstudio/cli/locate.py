"""`elgstudio locate`: search texts with a graph or a pattern."""

import shutil
import sys
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from elgstudio.cli import flags
from elgstudio.cli.terminal import refuse_to_overwrite, say, wants_colour, write_lines

if TYPE_CHECKING:
    from elgstudio.engine.hits import Hits

_FILE_COLUMNS = 120


@click.command("locate", short_help="Search texts with a graph or a pattern.")
@click.argument("paths", nargs=-1, type=flags.FILE, metavar="[GRAPH] [TEXT]...")
@flags.taking(flags.PATTERN, flags.SEARCH, flags.ENCODING, flags.TARGET)
@click.option("--format", "layout", type=click.Choice(["kwic", "jsonl"]), default="kwic")
@click.option("--count", is_flag=True, help="Print only the number of matches.")
@click.option("--limit", type=click.IntRange(min=0), help="Stop after this many matches.")
def command(
    paths: tuple[Path, ...],
    pattern: str | None,
    target: Path | None,
    layout: str,
    count: bool,
    **given: Any,
) -> None:
    """Search texts with a graph or a pattern. A TEXT may be a folder.

    In a project, the graph and the texts may be left out.

    \b
    Examples:
      elgstudio locate dates.grf sample.txt
      elgstudio locate -e "<DET><A>*<N>" corpus/ --language en --format jsonl
    """
    from elgstudio.project.preparation import Preparer
    from elgstudio.project.program import load_program
    from elgstudio.project.searching import prepared, search
    from elgstudio.project.texts import text_files

    main, paths, settings = flags.main_and_texts(paths, pattern, given)
    program, texts, limit = (
        load_program(main, settings).checked(),
        text_files(paths),
        settings.limit,
    )
    refuse_to_overwrite(target, [*texts, *program.files, *settings.files])
    preparer = Preparer(settings)
    found = search(
        program, preparer, prepared(texts, preparer, settings.encoding), settings.options
    )
    if count:
        write_lines([str(_count(found, limit))], target)
    elif layout == "jsonl":
        from elgstudio.results.jsonl import json_lines

        write_lines(islice(json_lines(match for hits in found for match in hits), limit), target)
    else:
        write_lines(_concordance(found, limit, target, name_files=len(texts) > 1), target)


def _count(found: Iterable["Hits"], limit: int | None) -> int:
    total = 0
    for hits in found:
        total += len(hits)
        if limit is not None and total >= limit:
            return limit
    return total


def _concordance(
    found: Iterable["Hits"], limit: int | None, target: Path | None, name_files: bool
) -> Iterator[str]:
    from elgstudio.results.concordance import lines_of
    from elgstudio.results.kwic import kwic_lines

    on_screen = target is None and sys.stdout.isatty()
    columns = shutil.get_terminal_size().columns if on_screen else _FILE_COLUMNS
    lines = islice(lines_of(found, columns // 2), limit)
    line = None
    for line in kwic_lines(lines, columns, on_screen and wants_colour(sys.stdout), name_files):
        yield line
    if line is None and on_screen:
        say("No match.")
