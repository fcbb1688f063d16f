"""Text goes only where text is taken, and an utterance can be taken back: in real programs, with injected words."""

import sys
from contextlib import ExitStack, closing

import pytest

from app.store.log import log_file
from tests.desktop.documents import open_document
from tests.desktop.processes import require, wait_until
from tests.desktop.programs import Site, start_accessibility, start_browser, start_question
from tests.desktop.speaking import User

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="AT-SPI is Linux's")

LETTER = "Dear Sam,\nThe old warehouse is almost full. Please mend the roof by Monday.\nThe end"
TABLE = """<text:p>Here are the prices</text:p><table:table><table:table-column/>
<table:table-row><table:table-cell><text:p>Nails</text:p></table:table-cell></table:table-row>
</table:table><text:p>They hold until Friday</text:p>"""
FOOTNOTE_AND_LINK = """<text:p>See the old<text:note text:note-class="footnote">
<text:note-citation>1</text:note-citation><text:note-body><text:p>Of last year</text:p></text:note-body></text:note>
 price
<text:a xlink:href="https://example.org/prices">list</text:a> (c) today.</text:p>"""


@pytest.fixture
def user(desktop):
    start_accessibility(desktop)
    return User(desktop, "listen")


@pytest.fixture
def open_writer(desktop):
    with ExitStack() as stack:
        yield lambda *body: open_document(desktop, "writer", stack, *body)


def start_entry(desktop, *options):
    """A one-line field, whose text is printed at Enter."""
    require(zenity="zenity")
    program = desktop.start("zenity", "--entry", "--title=entry", *options)
    desktop.focus("entry")
    return program


def wait_for_content(document, content):
    """In `content`, | is the cursor and [ ] the selection."""
    wait_until(lambda: str(document.read()) == content, 20, document.read)


def saved(desktop, user):
    file = desktop.folder / "letter.fodt"
    before = file.stat().st_mtime_ns
    user.say("save file")
    wait_until(lambda: file.stat().st_mtime_ns > before and file.read_text().endswith("</office:document>"))
    return file.read_text()


def test_a_sentence_presses_no_button_and_can_be_sent_to_a_field(desktop, user):
    question = start_question(desktop, "question", "Delete all 40 files")
    assert user.try_saying("say <See you on Monday.>").held_back == "See you on Monday."

    editor = desktop.editor()
    user.say("type it here")
    editor.wait_for_text("See you on Monday.")
    assert question.poll() is None


def test_a_page_with_no_field_gets_keys_but_no_text(desktop, user):
    with closing(Site("News", "<p>Nothing to fill in<script>onkeydown = e => fetch('/' + e.key)</script>")) as site:
        start_browser(desktop, site)
        assert not user.try_saying("say <See you on Monday.>").acted
        user.say("page down")
        wait_until(lambda: "/PageDown" in site.visited)
        assert site.visited == ["/PageDown"]


def test_a_line_break_is_no_enter_in_one_dialog_after_another(desktop, user):
    for first, second in (("north", "gate"), ("south", "door")):
        entry = start_entry(desktop)
        user.say(f"lower words <{first}>")
        assert not user.try_saying("new line").acted
        user.say(f"lower words <{second}>", "press enter")
        assert entry.wait(60) == 0 and second in entry.output.partition(first)[2]


def test_a_line_break_is_no_enter_in_a_terminal(desktop, user):
    received = desktop.terminal()
    user.say("list files")
    assert not user.try_saying("new line").acted and not user.try_saying("new paragraph").acted
    user.say("press enter")
    wait_until(lambda: b"\r" in received.read_bytes())
    assert received.read_bytes() == b"ls -l\r"


def test_a_password_is_typed_and_neither_shown_nor_kept(desktop, user):
    entry = start_entry(desktop, "--hide-text")
    user.say("say <swordfish>")
    user.try_saying("make that a command")
    user.say("press enter")
    assert entry.wait(60) == 0 and "swordfish" in entry.output.split()
    assert "swordfish" not in f"{user.events()} {user.app.output} {log_file().read_text()}".lower()


def test_in_writer_whole_utterances_are_taken_back_and_done_again(user, open_writer):
    document = open_writer()
    document.replace(LETTER)
    replaced = LETTER.replace("roof", "gutters and the windows")
    user.say("replace roof with <gutters and the windows>")
    wait_for_content(document, f"{replaced}|")
    user.say("upper case old through full")
    in_capitals = replaced.replace("old warehouse is almost full", "OLD WAREHOUSE IS ALMOST FULL")
    wait_for_content(document, f"{in_capitals}|")

    user.say("scratch that")
    wait_for_content(document, f"{replaced}|")
    user.say("undo that")
    wait_for_content(document, f"{LETTER}|")
    user.say("redo that")
    wait_for_content(document, f"{replaced}|")

    user.say("select old through full", "say <barn>", "scratch that")
    wait_for_content(document, replaced.replace("old", "[old").replace("full", "full]"))

    user.say("select all", "start dictating")
    assert user.try_saying("<Unselect that.>").held_back
    wait_for_content(document, f"[{replaced}]")


def test_in_writer_a_table_is_not_deleted_unasked(desktop, user, open_writer):
    open_writer(TABLE)
    user.try_saying("delete prices through hold")
    assert "Nails" in saved(desktop, user)


def test_in_writer_a_change_of_case_keeps_a_footnote_a_link_and_signs(desktop, user, open_writer):
    document = open_writer(FOOTNOTE_AND_LINK)
    user.say("upper case the through today")
    assert document.read().text == "See THE OLD1 PRICE LIST (C) TODAY."
    body = saved(desktop, user).partition("<office:body>")[2]
    assert "Of last year" in body and "example.org/prices" in body, body
