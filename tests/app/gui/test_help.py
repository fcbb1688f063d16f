"""Searching "What can I say", its topics, the cheat sheet, "why", "I said this" and the practice."""

import re
from dataclasses import replace

import pytest
from PySide6.QtPrintSupport import QPrinter

from app.audio.source import SILENCE
from app.gui.practice import LESSONS
from app.help.cheat_sheet import sheet_groups
from app.help.groups import IN_PLACE_OF
from app.help.topics import FOCUSED, OTHER, OWN, TOPICS, by_topic
from app.loop.events import Asked, AvailablePhrases, Heard, Offered, State, Status, WordingPicked
from app.store.own_commands import output_of, set_command
from engine.actions.kinds import Help, KeepWording
from engine.grammar.written import as_one_utterance
from engine.interpretation.objections import Objection
from engine.recognizer import Recognizer
from engine.storage import DICTIONARIES
from tests.app.gui.driving import activate, active, entries_of, heard, press, push, question, tell, until, words_in
from tests.engine.speech import in_a_room, said

(WHY,) = entries_of("why = {help why}")


def in_window(session, name=""):
    now = session.library.active(window=(name, ""))
    names = tuple(each.name for each in now.dictionaries)
    tell(session, AvailablePhrases(names, tuple(now.entries.values()), now.dictionaries))
    return now


def ask(session, app_windows, kind, words=""):
    tell(session, Asked(Help(kind, words)))
    return app_windows.windows["phrases"].rows.rows


@pytest.mark.parametrize(
    ("asked", "phrase"),
    [
        ("select a word", "select word"),
        ("erase the previous sentence?", "delete previous sentence"),
        ("close a window", "close window"),
        ("make it louder", "volume up"),
        ("fix a mistake", "correct that"),
        ("click a button", "click Save"),
        ("bookmark this page", "bookmark"),
    ],
)
def test_a_question_is_answered_in_the_first_rows(session, app_windows, asked, phrase):
    in_window(session)
    assert any(phrase in say for say, _ in ask(session, app_windows, "search", asked)[:6])


def test_a_topic_has_the_phrases_that_are_not_active_and_says_when_they_are(session, app_windows):
    in_window(session)
    titles = [say for say, effect in ask(session, app_windows, "topic", "keys") if not effect]
    assert titles[0] == "Keys" and any(each.startswith("Spelling: after you say “spelling mode”") for each in titles)


def test_the_focused_program_comes_first_and_is_a_topic(session, app_windows):
    in_window(session, "firefox")
    assert [say for say, effect in ask(session, app_windows, "topic", FOCUSED) if not effect] == ["Browser"]
    assert [say for say, effect in ask(session, app_windows, "topic", "") if not effect][:2] == ["Browser", "Common"]


def test_every_shipped_dictionary_has_a_topic_that_can_be_said(session):
    assert OWN not in by_topic(session.library.names())
    (entry,) = (each for each in session.library.get("common").entries if each.key.startswith("help with"))
    assert {each.actions[0].words for each in entry.sentences} == {FOCUSED, OWN, *TOPICS} - {OTHER}


def test_the_hint_names_demivox_s_own_phrases_and_not_other_wordings(session, app_windows, show):
    in_window(session)
    assert show("phrases")._hint.text().startswith("“more phrases” turns the page")


def test_pages_turn_both_ways(session, app_windows, show):
    in_window(session)
    bar = show("phrases").table.verticalScrollBar()
    second = show("phrases") and bar.value()
    show("phrases")
    ask(session, app_windows, "back")
    assert bar.value() == second > 0


def test_the_cheat_sheet_has_all_that_the_dictionaries_suggest_on_one_page(session, show, tmp_path):
    set_command(session.library, "my signature", "Yours, Sam")
    rows = dict(row for group in sheet_groups(session.library) for row in group.rows)
    lines = [line for path in DICTIONARIES.iterdir() for line in re.findall("# Try: (.*)", path.read_text("utf-8"))]
    assert set(rows) == {"my signature", *"; ".join(lines).split("; ")}
    assert (rows["my signature"], rows["select warehouse"]) == ("Type “Yours, Sam”", "Select “warehouse”")
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "sheet.pdf"))
    show("sheet").print_on(printer)
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "sheet.pdf").read_bytes())) == 1


def why(session, app_windows, recording):
    recognizer = Recognizer([each for each in in_window(session).phrases if "$" not in each.text])
    (utterance,) = recognizer.feed(in_a_room(said(recording))) + recognizer.finish()
    tell(session, Heard(utterance, (), False, utterance.reason), Asked(Help("why")), heard(WHY))
    return words_in(app_windows.overlay)


def test_why_tells_where_a_phrase_works(session, app_windows):
    assert "“list files” is not active here. In “terminal” it works in terminals" in why(
        session, app_windows, "list files"
    )


def test_why_tells_of_an_error_in_the_line(session, app_windows):
    set_command(session.library, "abracadabra", "{ctrl+entre}")
    assert re.search("“abracadabra” has an error.*Line 4.*entre", why(session, app_windows, "abracadabra 1"))


def test_a_far_miss_is_not_named_after_the_nearest_phrase(session, app_windows, show):
    assert re.search("Not understood.*what can I say", why(session, app_windows, "abracadabra 1"))
    assert show("history").rows.rows[1][1:3] == ("(not understood)", "")


def test_why_gives_the_reason_of_a_command_that_failed(session, app_windows):
    failed = replace(heard(WHY), acted=False, reason="the screen is locked")
    tell(session, failed, Asked(Help("why")))
    assert "was not done. The screen is locked." in words_in(app_windows.overlay)


def test_in_i_said_this_a_phrase_is_picked_by_saying_it_and_no_keys_are_sent(session, show):
    listed = active("new tab = {ctrl+t}\nclose tab = {ctrl+w}")
    new_tab, close_tab = listed.entries
    tell(session, listed, heard(new_tab, 0.6))
    window = show("history")
    press("Return")
    question(window)
    assert session.service.task == "test"
    tell(session, heard(close_tab, 0.4, "not sure enough"), heard(session.service.tested[0], acted=False))
    assert [phrase for _, phrase in session.service.learned] == [close_tab.phrase]
    assert session.service.task == "keys"


def test_a_lesson_waits_for_the_real_thing_and_sleep_can_be_skipped(session, show):
    window = show("practice")
    tell(session, heard(WHY), Status(State.HEARING))
    assert not window.outcome.text()
    activate(window)
    press("Backspace")
    assert window.written == "One sign too many!"
    until(lambda: window.place == 1, 20)
    push(window.target)
    until(lambda: window.place == 2, 20)
    assert "Say “download”, or “skip”" in words_in(window)
    for _ in range(3):
        push(window.skip)
    assert window.place == len(LESSONS) and "Say “done”" in words_in(window)


def test_why_quotes_words_that_were_no_command(session, app_windows):
    (entry,) = active("delete {$text} = {edit delete: $text}").entries
    unclear = heard(entry, 0.02, "“roof” was unclear, so nothing was done.")
    tell(session, replace(unclear, utterance=replace(unclear.utterance, samples=SILENCE)), Offered((), "Do a dance"))
    tell(session, Asked(Help("why")))
    assert app_windows.overlay.detail.text().startswith("That was written down as “Do a dance”. No command here")


def test_an_offer_shows_until_it_ends_and_its_wording_can_be_kept(session, app_windows):
    overlay = app_windows.overlay
    tell(session, Offered(("close tab", "close window"), "shut this"))
    assert overlay.isVisible() and overlay.detail.text() == "1   close tab\n2   close window"
    tell(session, Offered(()), WordingPicked("shut this", "{ctrl+w}"))
    assert not overlay.isVisible()
    tell(session, Asked(KeepWording()))
    push(activate(app_windows.windows["new command"]).save)
    assert output_of(session.library, "shut this") == "{ctrl+w}"


def test_help_shows_examples_that_can_be_said_and_no_grammar(session, app_windows):
    now = in_window(session)
    rows = [say for say, effect in ask(session, app_windows, "topic", "") if effect and not say.startswith(IN_PLACE_OF)]
    assert "select next three words" in rows and not re.search(r"[‹›()\[\]|]", "".join(rows))
    bare_names = ["Done", "Export as PDF"]  # which work only where they are on the screen
    assert [way for say in rows for way in say.split(" / ") if not as_one_utterance(way, now.phrases)] == bare_names


def test_the_loop_knows_when_help_shows(session, show):
    window = show("phrases")
    assert session.service.is_help_shown
    window.close()
    assert not session.service.is_help_shown


def test_why_does_not_blame_the_words_of_a_phrase_that_was_nothing_like_the_speech(session, app_windows):
    (entry,) = active("delete {$text} = {edit delete: $text}").entries
    unclear = heard(entry, 0.02, "“roof” was unclear, so nothing was done.")
    utterance = replace(unclear.utterance, samples=SILENCE, objection=Objection.UNCLEAR_PART)
    tell(session, replace(unclear, utterance=utterance), Asked(Help("why")))
    assert "did not sound like any active phrase" in app_windows.overlay.detail.text()


def test_a_terminal_s_own_phrases_come_before_those_that_it_shares_with_editors(session, app_windows):
    in_window(session, "gnome-terminal-server")
    titles = [say for say, effect in ask(session, app_windows, "topic", FOCUSED) if not effect]
    assert titles.index("Terminal") < titles.index("Programming")
