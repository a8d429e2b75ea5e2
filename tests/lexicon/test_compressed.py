import struct
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from elgstudio.errors import ElgError
from elgstudio.lexicon.code_lists import lemma_of
from elgstudio.lexicon.compressed import CompressedDictionary
from elgstudio.lexicon.entries import parse_entry
from elgstudio.lexicon.word_list import WordList
from elgstudio.text.alphabet import Alphabet

PATH, ALPHABET = Path("a.bin"), Alphabet()
KINDS = pytest.mark.parametrize("kind", [0, 1, 2], ids=["old", "new", "bin2"])


def variable(n):
    return bytes([n]) if n < 0x80 else bytes([0xA0 | n & 0x1F]) + (n >> 5).to_bytes(2, "little")


def units(text):
    return [unit for (unit,) in struct.iter_unpack(">H", text.encode("utf-16-be"))]


def compress(forms, kind):
    """A .bin in which each form is an N whose lemma has one more s; its .inf is written."""
    Path("a.inf").write_text("0000000001\n_0s.N\n")
    data = bytearray([0, 0, 0, 0] if kind == 0 else [kind, kind, 3, 3, 3, 0, 0, 0, 0])

    def put(tails):
        final, arcs = [] in tails, b""
        firsts = {tail[0] for tail in tails if tail}
        for unit in firsts:
            rests = [tail[1:] for tail in tails if tail[:1] == [unit]]
            to = put(rests)
            if kind == 0:
                arcs += unit.to_bytes(2) + to.to_bytes(3)
            elif kind == 2 and [] in rests:
                arcs += variable(unit) + variable(2 * to + 1) + b"_0s.N\0"
            else:
                arcs += variable(unit) + variable(kind * to)
        old = (len(firsts) | (not final) << 15).to_bytes(2)
        head = (variable(2 * len(firsts) + final) if kind else old) + bytes([3, 1, 0][kind] * final)
        data.extend(head + arcs)
        return len(data) - len(head + arcs)

    words = [units(form) for form in forms]
    if kind:
        data[5:9] = put(words).to_bytes(4)
        return bytes(data)
    # The old kind has its first state at 4, so that state is moved to a place kept for it.
    size = 2 + 5 * len({word[0] for word in words})
    data.extend(bytes(size))
    root = put(words)
    return root.to_bytes(4) + bytes(data[root:] + data[4 + size : root])


@KINDS
@given(forms=st.sets(st.text("aAé 語𐐨", min_size=1, max_size=3), max_size=6))
def test_every_kind_agrees_with_a_word_list(here, kind, forms):
    dictionary = CompressedDictionary(compress(forms, kind), PATH)
    words = WordList.of(parse_entry(f"{form},{form}s.N") for form in forms)
    assert sorted(dictionary.all_entries()) == list(words.all_entries())
    assert not forms or {n for codes in dictionary.all_codes() for n in codes.names} == {"N"}
    for text in map(str.upper, forms):
        assert sorted(dictionary.lookup(text, ALPHABET)) == sorted(words.lookup(text, ALPHABET))


@KINDS
@given(changes=st.lists(st.tuples(st.integers(0, 99), st.integers(0, 255)), max_size=3))
def test_damage_is_an_error_for_users(here, kind, changes):
    data = bytearray(compress(["a", "ab", "é𐐨"], kind))
    for at, byte in changes:
        data[at % len(data)] = byte
    with suppress(ElgError):
        dictionary = CompressedDictionary(bytes(data), PATH)
        dictionary.lookup("É𐐀", ALPHABET)
        dictionary.all_codes()
        list(dictionary.all_entries())


@pytest.mark.parametrize(
    ("states", "cause"),
    [
        (b"\2a\x13x\0", "circle"),
        (b"\2a\2", "header"),
        (b"\2a\x7e", "out of the file"),
        (b"\2" + variable(0x10428) + b"\x1c\1", "UTF-16"),
    ],
)
def test_named_damage(states, cause):
    with pytest.raises(ElgError, match=cause):
        CompressedDictionary(bytes([2, 2, 3, 3, 3, 0, 0, 0, 9]) + states, PATH).all_codes()


def test_a_short_or_missing_inf(here):
    data = compress(["a"], 1)
    Path("a.inf").write_text("0000000002\n.N\n")
    with pytest.raises(ElgError, match=r"a\.inf.*cut short"):
        CompressedDictionary(data, PATH)
    Path("a.inf").unlink()
    with pytest.raises(ElgError, match=r"a\.inf.*missing"):
        CompressedDictionary(data, PATH)


@pytest.mark.parametrize(
    ("form", "rule", "lemma"),
    [
        ("mice", "3ouse", "mouse"),
        ("UK", "_1nited Kingdom", "United Kingdom"),
        ("arcs-en ciel", "1-0 0", "arc-en ciel"),
        ("ten", r"3\1\0", "10"),
        ("drs", "__0a1a2", "daras"),
        ("a𐐨", "2", "a"),
    ],
)
def test_rules(form, rule, lemma):
    assert lemma_of(form, rule) == lemma
