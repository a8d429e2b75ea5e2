"""The jobs that apply graphs to a whole text, list or test them, or write a file."""

from itertools import islice
from pathlib import Path

from elgstudio.errors import ElgError, Place, counted
from elgstudio.graph.test_boxes import test_boxes
from elgstudio.network.paths import paths
from elgstudio.results.cascade import Cascade
from elgstudio.results.cascade_file import parse_cascade
from elgstudio.results.concordance import one_line
from elgstudio.results.exports.sheets import Row, write_csv, write_xlsx
from elgstudio.results.exports.writing import Heading, write_brat_folder, write_hits
from elgstudio.results.rewriting import rewritings
from elgstudio.results.statistics import Report
from elgstudio.results.table import Table
from elgstudio.results.testing import Verdict, run_tests
from elgstudio.studio.work.bench import Bench, Request
from elgstudio.text.arrays import Ints
from elgstudio.text.files import replacing
from elgstudio.text.revision import revise

HIT_FORMATS = {
    ".xlsx": "Excel workbook",
    ".csv": "CSV",
    ".html": "Web page",
    ".jsonl": "JSON lines",
    ".ann": "brat annotations",
}
MOST_PATHS = 10_000
_CONTEXT = 40


def rewrite(bench: Bench, request: Request, file: Path) -> tuple[str, Report]:
    """The new text, and its differences."""
    subject = bench.subject(request, file)
    old = subject.source
    found = rewritings(request.program(), subject, request.settings.options)
    changes = [(start, end, new) for start, end, new in found if old[start:end] != new]
    rows = [
        tuple(
            map(
                one_line,
                (
                    old[max(start - _CONTEXT, 0) : start],
                    old[start:end],
                    new,
                    old[end : end + _CONTEXT],
                ),
            )
        )
        for start, end, new in changes
    ]
    titles = ("Before it", "Was", "Becomes", "After it")
    return revise(old, changes).text[:], Report(titles, rows, note=counted(len(rows), "change"))


def cascade(bench: Bench, request: Request, listing: str, file: Path) -> list[tuple[str, str]]:
    """The text at first and after each stage, with its name."""
    assert isinstance(request.main, Path)
    stages, text = parse_cascade(listing, request.main), bench.source(request, file)
    texts = Cascade(stages, request.settings, request.opened).texts(text)
    names = (f"{number}. {Path(stage.name).stem}" for number, stage in enumerate(stages, 1))
    return [("The text", text), *zip(names, texts, strict=True)]


def list_paths(bench: Bench, request: Request) -> Report:
    listed = paths(request.program().checked().sources, bench.preparer(request).alphabet)
    rows = [tuple(line.partition("\t")[::2]) for line in islice(listed, MOST_PATHS + 1)]
    note = f'The first {MOST_PATHS:,} paths. "elgstudio paths" lists them all.'
    return Report(
        ("Path", "Outputs"),
        rows[:MOST_PATHS],
        note=note if rows[MOST_PATHS:] else counted(len(rows), "path"),
    )


def test(bench: Bench, request: Request) -> list[Verdict]:
    program = request.program()
    if not any(test_boxes(program.sources.graphs[0].graph, program.path)):
        return []
    return list(run_tests(program, bench.preparer(request), request.settings.options))


def export_hits(
    bench: Bench, table: Table, rows: Ints, width: int, heading: Heading, target: Path
) -> Path:
    if target.suffix.lower() not in HIT_FORMATS:
        raise ElgError(f"the name must end in {', '.join(HIT_FORMATS)}.", Place(target))
    if str(target) in table.texts.names:
        raise ElgError("this file is one of the texts.", Place(target))
    kind, lines = target.suffix.lower()[1:].replace("ann", "brat"), table.lines(rows, width)
    if kind == "brat" and len(table.texts.names) > 1:
        sources = dict(zip(table.texts.names, table.texts.sources, strict=True))
        write_brat_folder(lines, heading, target.with_suffix(""), lambda name: sources[name][:])
        return target.with_suffix("")
    with replacing(target) as stream:
        write_hits(kind, lines, heading, stream)
    return target


def export_report(bench: Bench, report: Report, target: Path) -> Path:
    plots = {at for row in report.rows[:1] for at, c in enumerate(row) if isinstance(c, bytes)}
    titles = [title for at, title in enumerate(report.titles) if at not in plots]
    rows: list[Row] = [titles]
    rows += ([cell for cell in row if not isinstance(cell, bytes)] for row in report.rows)
    with replacing(target) as stream:
        (write_xlsx if target.suffix.lower() == ".xlsx" else write_csv)(rows, stream)
    return target
