"""Searches built to be hard, each timed as a whole command with an empty cache.

Run it: python -m tests.benchmarks.cliffs [NAME ...]
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.support import graph, write

CLIFFS = {}


def cliff(build):
    """`build` writes its files in the current folder, and gives the arguments of `locate`."""
    CLIFFS[build.__name__] = build
    return build


def words(count, kinds=20_000):
    chance = random.Random(1)
    vocabulary = ["".join(chance.choices("abcdefghijklmnop", k=6)) for _ in range(kinds)]
    return chance.choices(vocabulary, [1 / rank for rank in range(1, kinds + 1)], k=count)


def prose():
    text = words(1_000_000)
    write("text.txt", "\n".join(" ".join(text[n : n + 12]) + "." for n in range(0, len(text), 12)))
    return text


@cliff
def phrases():
    """50,000 phrases, on a million words"""
    text = prose()
    write("main.grf", "+".join(" ".join(text[n : n + 3]) for n in range(0, 1_000_000, 20)))
    return "main.grf", "text.txt"


@cliff
def subgraphs():
    """1,000 subgraphs with outputs, on a million words"""
    text = prose()
    for n in range(1000):
        write(f"s{n}.grf", f"{text[50 * n]} → {text[50 * n + 1]}/[{n}]")
    write("main.grf", "+".join(f":s{n}" for n in range(1000)))
    return "main.grf", "text.txt"


@cliff
def loop():
    """A loop that matches 100,000 tokens"""
    write("text.txt", " ".join(words(100_000)))
    return "-e", "<WORD><WORD>*", "text.txt"


@cliff
def loop_with_outputs():
    """The same, with an output at each turn and a variable"""
    write("text.txt", " ".join(words(100_000)))
    graph("$v( → #w <WORD>/- → #w → $v) → <E>/]").save("main.grf")
    return "main.grf", "text.txt"


@cliff
def failing_loop():
    """A loop over 100,000 tokens that then fails"""
    write("text.txt", " ".join(words(100_000)) + ". end")
    graph("#w <WORD>/- → #w → end").save("main.grf")
    return "main.grf", "text.txt"


@cliff
def optional_boxes():
    """Forty optional boxes in a row, on a million words"""
    text = prose()
    write("main.grf", " → ".join(["<E>/[", *["<WORD>+<E>"] * 40, f"{text[7]} {text[8]}/]"]))
    return "main.grf", "text.txt"


@cliff
def left_recursion():
    """Left recursion over a list of 200 words, a hundred times"""
    write("text.txt", "\n".join(", ".join(words(200 + n)[:200]) + "." for n in range(100)))
    write("main.grf", ":main → , → <WORD>/+ ; <WORD>")
    return "main.grf", "text.txt"


@cliff
def one_line():
    """A line of five million words"""
    write("text.txt", " ".join(words(5_000_000)))
    return "-e", "<WORD><<^abc>><WORD>", "text.txt"


@cliff
def one_word():
    """A word of ten million letters"""
    write("text.txt", "ab" * 5_000_000)
    write("words.dic", "ab,.N\nabab,.N\n")
    return "-e", "<WORD><<b$>>", "text.txt", "-d", "words.dic"


@cliff
def one_number():
    """A run of a million digits"""
    write("text.txt", "1234567890" * 100_000)
    write("main.grf", "<NB>/#")
    return "main.grf", "text.txt"


@cliff
def small_files():
    """20,000 files of fifty words, in English"""
    text = (Path(__file__).parents[2] / "graphs" / "sample.txt").read_text("utf-8").split()
    chance = random.Random(1)
    for n in range(20_000):
        write(f"texts/{n}.txt", " ".join(chance.choices(text, k=50)))
    return "-e", "<DET><A>*<N>", "texts", "--language", "en"


def main():
    print("| Search | Matches | Time |\n|---|---|---|")
    for name in sys.argv[1:] or CLIFFS:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            command = [sys.executable, "-m", "elgstudio", "locate", *CLIFFS[name]()]
            start, settings = time.perf_counter(), {**os.environ, "ELGSTUDIO_CACHE": "cache"}
            subprocess.run([*command, "-o", "hits.jsonl"], env=settings, check=True)
            seconds, count = (
                time.perf_counter() - start,
                Path("hits.jsonl").read_bytes().count(b"\n"),
            )
            print(f"| {CLIFFS[name].__doc__} | {count:,} | {seconds:.1f} s |", flush=True)
            os.chdir(Path(folder).parent)


if __name__ == "__main__":
    main()
