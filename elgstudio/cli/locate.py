"""`elgstudio locate`: search texts with a graph or a pattern."""

import shutil
import sys
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from elgstudio.cli import flags
from elgstudio.cli.terminal import output_to, refuse_to_overwrite, say, wants_colour, write_lines

if TYPE_CHECKING:
    from elgstudio.engine.hits import Hits
    from elgstudio.project.settings import Settings
    from elgstudio.results.concordance import Line

_FORMATS = ("kwic", "jsonl", "csv", "html", "xlsx", "brat")
_FILE_COLUMNS = 120


@click.command("locate", short_help="Search texts with a graph or a pattern.")
@click.argument("paths", nargs=-1, type=flags.FILE, metavar="[GRAPH] [TEXT]...")
@flags.taking(flags.PATTERN, flags.SEARCH, flags.ENCODING, flags.TARGET)
@click.option(
    "--format", "layout", type=click.Choice(_FORMATS), help="Default: by -o's name, or kwic."
)
@click.option(
    "--sort", type=click.Choice(["text", "match", "left", "right"]), help="Default: text."
)
@click.option("--count", is_flag=True, help="Print only the number of matches.")
@click.option("--limit", type=click.IntRange(min=0), help="Stop after this many matches.")
def command(
    paths: tuple[Path, ...],
    pattern: str | None,
    target: Path | None,
    layout: str | None,
    sort: str | None,
    count: bool,
    **given: Any,
) -> None:
    """Search texts with a graph or a pattern. A TEXT may be a folder.

    In a project, the graph and the texts may be left out.

    \b
    Examples:
      elgstudio locate dates.grf sample.txt
      elgstudio locate -e "<DET><A>*<N>" corpus/ --language en --sort match -o phrases.xlsx
    """
    from elgstudio.project.preparation import Preparer
    from elgstudio.project.program import load_program
    from elgstudio.project.searching import prepared, search
    from elgstudio.project.texts import read_corpus_text, text_files

    main, paths, settings = flags.main_and_texts(paths, pattern, given)
    program, texts = load_program(main, settings).checked(), text_files(paths)
    refuse_to_overwrite(target, [*texts, *program.files, *settings.files])
    layout = _format_for(layout, target, len(texts))
    preparer = Preparer(settings)
    found = search(
        program, preparer, prepared(texts, preparer, settings.encoding), settings.options
    )
    if count:
        write_lines([str(_count(found, settings.limit))], target)
        return
    on_screen = layout == "kwic" and target is None and sys.stdout.isatty()
    columns = shutil.get_terminal_size().columns if on_screen else _FILE_COLUMNS
    width = 0 if layout in ("jsonl", "brat") else columns // 2
    lines = _lines(found, settings, sort, program.variables, width)
    if layout == "kwic":
        write_lines(_concordance(lines, columns, on_screen, name_files=len(texts) > 1), target)
        return
    from elgstudio.results.exports.writing import Heading, write_brat_folder, write_hits

    heading = Heading(program.name, program.variables, settings.pack.right_to_left)
    if layout == "brat" and len(texts) > 1 and target:
        write_brat_folder(
            lines, heading, target, lambda f: read_corpus_text(Path(f), settings.encoding)
        )
    else:
        with output_to(target) as stream:
            write_hits(layout, lines, heading, stream)


def _format_for(layout: str | None, target: Path | None, texts: int) -> str:
    suffix = target.suffix.lower()[1:].replace("ann", "brat") if target else ""
    layout = layout or (suffix if suffix in _FORMATS else "kwic")
    if target is None and layout == "brat" and texts > 1:
        raise click.UsageError("brat has a file for each text. Name a folder for them with -o.")
    if target is None and layout == "xlsx" and sys.stdout.isatty():
        raise click.UsageError("A spreadsheet needs a file. Name one with -o.")
    return layout


def _count(found: Iterable["Hits"], limit: int | None) -> int:
    total = 0
    for hits in found:
        total += len(hits)
        if limit is not None and total >= limit:
            return limit
    return total


def _lines(
    found: Iterable["Hits"],
    settings: "Settings",
    sort: str | None,
    variables: list[str],
    width: int,
) -> Iterator["Line"]:
    from elgstudio.results.concordance import lines_of

    if sort in (None, "text"):
        return islice(lines_of(found, width), settings.limit)
    from elgstudio.results.arranging import Arrangement, arranged
    from elgstudio.results.table import table_of
    from elgstudio.text.collation import Collation

    table = table_of(found, variables, settings.limit)
    return table.lines(
        arranged(table, Arrangement(sort or ""), Collation(settings.pack.sort_order)), width
    )


def _concordance(
    lines: Iterable["Line"], columns: int, on_screen: bool, name_files: bool
) -> Iterator[str]:
    from elgstudio.results.kwic import kwic_lines

    line = None
    for line in kwic_lines(lines, columns, on_screen and wants_colour(sys.stdout), name_files):
        yield line
    if line is None and on_screen:
        say('No match. "elgstudio explain" says why a text does not match.')
