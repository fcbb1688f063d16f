"""What stands unsaved in a window outlives demivox."""

import shutil
import subprocess
import sys
from concurrent.futures import Future

import pytest

from app.desktop.interface import FocusedWindow
from app.gui.app_windows import AppWindows
from app.gui.editor.rows import OUTPUT
from app.store.drafts import recovery_file
from app.store.folders import word_list_file
from app.store.own_commands import output_of, set_command
from app.store.unsaved_texts import has_texts, load_texts
from app.store.word_list import load_words
from tests.app.gui.driving import FakeService, activate, press, push, question, settle, until, words_in, write
from tests.desktop.processes import ROOT


@pytest.fixture(autouse=True)
def a_window_has_the_focus(monkeypatch):
    focused = Future()
    focused.set_result(FocusedWindow())
    monkeypatch.setattr(FakeService, "focused_window", lambda self: focused, raising=False)


def quit_now(session):
    session.closing.emit()
    settle()


def started_again(qapp, session):
    app_windows = AppWindows(qapp, session)
    app_windows.setParent(session)
    app_windows.start()
    return app_windows


def make_command(session, app_windows, output):
    session.command_made.emit(output)
    return activate(app_windows.windows["new command"])


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM")
def test_sigterm_just_after_a_word_keeps_the_draft():
    script = """
import os, signal
from app.gui import main
from app.loop.service import LoopService

def start(self, damage):
    self._window("draft").text.insertPlainText("Dear Sam")
    os.kill(os.getpid(), signal.SIGTERM)

main.AppWindows.start, LoopService.start = start, lambda self: None
raise SystemExit(main.run())
"""
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, timeout=120).returncode == 0
    assert load_texts("draft") == ["Dear Sam"]


def test_a_draft_is_on_disk_while_it_is_written_and_goes_when_it_is_emptied(show):
    draft = show("draft")
    write("Dear Sam")
    until(lambda: load_texts("draft") == ["Dear Sam"], 20)
    draft.text.clear()
    until(lambda: not has_texts("draft"), 20)


def test_a_stored_draft_is_announced_and_comes_back(session, app_windows, show, home):
    (home / "unsaved").mkdir()
    shutil.copy(ROOT / "tests/fixtures/unsaved-texts-1.json", home / "unsaved/draft.json")
    app_windows.start()
    assert "show draft" in session.notices[-1]
    draft = show("draft")
    write(" soon")
    assert draft.text.toPlainText() == "Dear Zoë,\nsee you soon"


@pytest.mark.parametrize("content", ['{"version": 1, "tex', '{"version": 2, "texts": ["later"]}', "[]"])
def test_a_stored_draft_that_cannot_be_used_is_set_aside(session, show, home, content):
    (home / "unsaved").mkdir()
    (home / "unsaved/draft.json").write_text(content)
    show("draft")
    (aside,) = (home / "unsaved").glob("draft.json.damaged-*")
    assert aside.read_text() == content and aside.name in session.notices[-1]


def test_a_draft_that_cannot_be_kept_says_so_and_is_tried_again_at_the_end(session, show, home):
    (home / "unsaved").write_text("in the way")
    show("draft")
    write("Dear Sam")
    until(lambda: any("lasts only until" in notice for notice in session.notices), 20)
    (home / "unsaved").unlink()
    quit_now(session)
    assert load_texts("draft") == ["Dear Sam"]


def test_a_second_new_command_waits_for_the_first(session, app_windows):
    window = make_command(session, app_windows, "first")
    window.phrase.setText("banana split")
    make_command(session, app_windows, "second")
    assert (window.phrase.text(), window.output.text()) == ("banana split", "first")
    assert "Waiting: 1 more command." in words_in(window)
    push(window.save)
    until(lambda: window.isVisible() and window.output.text() == "second", 20)
    assert (output_of(session.library, "banana split"), window.phrase.text()) == ("first", "")
    assert session.service.task == "capture"
    window.close()
    quit_now(session)
    assert not window.isVisible() and not has_texts("new command")


def test_unsaved_new_commands_come_back_whole(qapp, session, app_windows):
    long_output = "{left}" * 6000
    make_command(session, app_windows, long_output).phrase.setText("banana split")
    make_command(session, app_windows, "second")
    quit_now(session)
    window = started_again(qapp, session).windows["new command"]
    assert (window.isVisible(), window.phrase.text(), window.output.text()) == (True, "banana split", long_output)
    window.close()
    assert window.output.text() == "second"


def test_a_cell_and_a_list_that_are_being_typed_are_kept(session, show):
    set_command(session.library, "alpha", "a")
    editor = show("editor")
    editor.table.setCurrentIndex(editor.rows.index(0, OUTPUT))
    press("Return")
    write("half typed")
    quit_now(session)
    assert "alpha = half typed" in recovery_file("my commands").read_text()
    editor.edit_list()
    question(editor).values.setPlainText("left\nright: r")
    quit_now(session)
    assert "@list unnamed = left, right: r" in recovery_file("my commands").read_text()


def test_own_words_that_could_not_be_saved_stay_in_their_window(session, show):
    window = show("dictation")
    window.words.setFocus()
    write("Siobhan")
    word_list_file().mkdir()
    window.close()
    settle()
    word_list_file().rmdir()
    assert show("dictation").words.toPlainText() == "Siobhan"
    quit_now(session)
    assert load_words() == ["Siobhan"]
