"""`elgstudio locate`: search texts with a graph or a pattern."""

import re
import shutil
import sys
from itertools import islice
from pathlib import Path
from typing import Any

import click

from elgstudio.cli.terminal import say, wants_colour, write_lines

_FILE = click.Path(path_type=Path)


@click.command("locate")
@click.argument("paths", nargs=-1, type=_FILE, metavar="[GRAPH] TEXT...")
@click.option("-e", "--pattern", help="Search for this pattern instead of a graph.")
@click.option("-d", "--dictionary", multiple=True, type=_FILE, help="A .dic or .bin; repeatable.")
@click.option("--morphological-dictionary", multiple=True, type=_FILE)
@click.option("--alphabet", type=_FILE)
@click.option("--repository", multiple=True)
@click.option("--functions", type=_FILE)
@click.option("--encoding")
@click.option("--match", type=click.Choice(["longest", "shortest", "all"]), default="longest")
@click.option("--outputs", type=click.Choice(["merge", "replace", "ignore"]), default="merge")
@click.option("--variable-errors", type=click.Choice(["ignore", "backtrack", "exit"]), default="ignore")
@click.option("--char-by-char", is_flag=True)
@click.option("--start-on-space", is_flag=True)
@click.option("--format", "layout", type=click.Choice(["kwic", "jsonl"]), default="kwic")
@click.option("--count", is_flag=True)
def command(paths: tuple[Path, ...], pattern: str | None, layout: str, count: bool, **f: Any) -> None:
    """Search."""
    from elgstudio.engine.options import Options
    from elgstudio.project.corpus import Corpus
    from elgstudio.project.grammar import Grammar, search
    from elgstudio.project.language import Language
    from elgstudio.results.jsonl import json_lines

    repos = dict(r.split("=", 1) if re.match(r"\w+=", r) else ("", r) for r in f["repository"])
    if pattern is None:
        grammar, paths = Grammar.load(paths[0], f["functions"], repos), paths[1:]
    else:
        grammar = Grammar.from_pattern(pattern, f["functions"], repos)
    language = Language(f["alphabet"], f["dictionary"], f["morphological_dictionary"], char_by_char=f["char_by_char"])
    corpus = Corpus.from_files(paths, language, encoding=f["encoding"])
    found = search(grammar, corpus, Options(f["match"], f["outputs"], f["variable_errors"], f["start_on_space"]))
    write_lines(json_lines(m for hits in found for m in hits))
