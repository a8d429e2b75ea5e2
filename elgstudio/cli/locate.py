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
@click.argument("paths", nargs=-1, type=flags.FILE, metavar="[GRAPH] TEXT...")
@click.option("-e", "--pattern", help="Search for this pattern instead of a graph.")
@flags.taking(flags.SEARCH, flags.ENCODING, flags.TARGET)
@click.option("--format", "layout", type=click.Choice(["kwic", "jsonl"]), default="kwic")
@click.option("--count", is_flag=True, help="Print only the number of matches.")
@click.option("--limit", type=click.IntRange(min=0), help="Stop after this many matches.")
def command(
    paths: tuple[Path, ...],
    pattern: str | None,
    target: Path | None,
    layout: str,
    count: bool,
    limit: int | None,
    **given: Any,
) -> None:
    """Search texts with a graph or a pattern. A TEXT may be a folder.

    \b
    Examples:
      elgstudio locate dates.grf sample.txt
      elgstudio locate -e "the <WORD> of" corpus/ --format jsonl
    """
    from elgstudio.project.corpus import load_corpus
    from elgstudio.project.grammar import load_grammar, load_pattern, search
    from elgstudio.project.texts import text_files

    if len(paths) < (2 if pattern is None else 1):
        raise click.UsageError("Give a graph and a text, or a pattern with -e and a text.")
    settings = flags.settings_from(given)
    if pattern is None:
        grammar, texts = load_grammar(paths[0], settings), text_files(paths[1:])
    else:
        grammar, texts = load_pattern(pattern, settings), text_files(paths)
    refuse_to_overwrite(target, [*texts, *grammar._files(), *settings.files])
    found = search(grammar, load_corpus(texts, settings), settings.options)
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
