"""The cost of a Lua call and of a rollback. Run it: python -m tests.benchmarks.lua"""

import tempfile
import time
from itertools import islice, product
from pathlib import Path
from string import ascii_lowercase

import elgstudio as elg
from tests.support import write

WORDS = 50_000
SCRIPT = """
local data, count = {{}}, 0
for i = 1, {size} do data[i] = i end
function nothing() return false end
function undone() count = count + data[#data] return false end
function kept() count = count + data[#data] return true end
"""


def microseconds(folder, corpus, function, size):
    """For each word of the text, less what loading the script takes."""
    (folder / "s.lua").write_text(SCRIPT.format(size=size))
    main = write(folder / "main.grf", f"<WORD>/$@s.{function}()$")
    grammar = elg.Grammar.load(main, functions=folder)

    def seconds(text):
        start = time.perf_counter()
        list(grammar.locate(text))
        return time.perf_counter() - start

    empty = elg.Corpus.from_text(".")
    whole, loading = (min(seconds(text) for _ in range(5)) for text in (corpus, empty))
    return 1e6 * (whole - loading) / WORDS


def main():
    # No two are alike, or the first one's answer would serve for all.
    words = islice(map("".join, product(ascii_lowercase, repeat=4)), WORDS)
    corpus = elg.Corpus.from_text(" ".join(words))
    print(f"{'µs a start, with a table of':<36}{10:>9}{100_000:>9,}")
    with tempfile.TemporaryDirectory() as folder:
        for function, meaning in (
            ("nothing", "a call that writes nothing and fails"),
            ("undone", "one write, rolled back"),
            ("kept", "one write, committed, with its match"),
        ):
            costs = (microseconds(Path(folder), corpus, function, size) for size in (10, 100_000))
            print(f"{meaning:<36}", *(f"{cost:8.1f}" for cost in costs))


if __name__ == "__main__":
    main()
