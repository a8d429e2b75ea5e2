import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from elgstudio.progress import report


@pytest.fixture
def text(user, tmp_path):
    path = tmp_path / "story.txt"
    path.write_text("I saw the cat\nand a <b>dog</b>. 😀 Then the dog left.", encoding="utf-8")
    user.will_answer(path)
    user.press("Ctrl+T")
    return path


def matches(rows):
    return [row[1] for row in rows]


def test_locate_asks_for_a_text_and_fills_the_table(user, tmp_path):
    (tmp_path / "a.txt").write_text("I saw the cat\nand <b>left</b>.")
    user.retype(2, "the/[pet]")
    user.will_answer(tmp_path / "a.txt")
    assert user.locate() == [["I saw", "the cat", "and <b>left</b>.", "[pet]the cat"]]
    assert user.window.search.status.text() == "1 match of pets.grf"


def test_the_search_sees_unsaved_edits_and_subgraphs(user, text, tmp_path):
    assert matches(user.locate()) == ["the cat", "the dog"]
    user.retype(3, ":pet")
    user.will_answer(QMessageBox.StandardButton.Yes)
    user.press("Ctrl+G")
    user.drag(user.triangle(0), (user.box(0) + user.box(1)) / 2)
    user.type("dog")
    user.drag(user.triangle(2), user.box(1))
    user.window.tabs.setCurrentIndex(0)
    assert matches(user.locate()) == ["the dog"]
    assert not (tmp_path / "pet.grf").exists()


def test_an_error_names_its_box_and_the_next_search_works(user, text):
    user.retype(3, ":nowhere")
    assert user.locate() == []
    [message] = user.window.messages.texts
    assert 'box 3 ":nowhere"' in message
    user.press("Ctrl+Z")
    assert len(user.locate()) == 2
    assert user.window.messages.isHidden()


def test_a_chosen_dictionary_applies_and_its_warnings_show(user, text, tmp_path):
    (tmp_path / "pets.dic").write_text("cat,.N\nno comma here\n")
    user.will_answer(tmp_path / "pets.dic")
    user.window.search.bar.dictionaries.menu().actions()[0].trigger()
    user.retype(3, "<N>")
    assert matches(user.locate()) == ["the cat"]
    assert "pets.dic, line 2" in user.window.messages.texts[0]


def test_a_chosen_alphabet_decides_which_letters_are_capitals(user, text, tmp_path):
    (tmp_path / "Alphabet.txt").write_text("#az\n#AZ\n")
    user.retype(2, "then the")
    assert matches(user.locate()) == ["Then the dog"]
    user.will_answer(tmp_path / "Alphabet.txt")
    user.window.search.bar.alphabet.menu().actions()[0].trigger()
    assert user.locate() == []


def test_the_window_works_during_a_search_and_stops_it(user, text, monkeypatch, qtbot):
    ended = threading.Event()

    def endless(*_):
        try:
            while not ended.wait(0.005):
                report("searching", 1, 2)
        finally:
            ended.set()

    monkeypatch.setattr("elgstudio.studio.search.job.lines_of", endless)
    search = user.window.search
    user.press("Ctrl+L")
    qtbot.waitUntil(lambda: search.status.text() == "Searching…")
    user.retype(2, "a")
    assert user.graph.boxes[2].text == "a"
    QTest.mouseClick(search.button, Qt.MouseButton.LeftButton)
    assert ended.wait(5)
    assert search.status.text() == "Stopped after 0 matches."


def test_the_examples_start_with_their_concordance(window, qtbot):
    with qtbot.waitSignal(window.search.finished, timeout=30_000):
        window.start_on(None)
    assert window.messages.texts == []
    assert window.search.model.rowCount() > 3
