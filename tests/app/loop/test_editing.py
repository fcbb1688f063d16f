"""A text, a command, and the text after. The shipped dictionaries do the work."""

from dataclasses import replace

import pytest

from app.desktop.interface import FocusedWindow
from app.loop.events import Hint, NumbersShown
from app.store.log import log_file, start_log
from app.store.word_list import load_words
from engine.dictation.written_commands import command_in
from engine.dictionary.syntax.parser import load_dictionary
from engine.editing.field import FieldKind, Span
from engine.editing.words import places_of, runs_of, text_list
from engine.grammar.live_lists import FIELD_WORDS, NAMES
from engine.readings.pronouncer import Pronouncer
from engine.storage import DICTIONARIES
from tests.app.loop.dictating import SPEECH, dictate, dictating_rig, finish_all
from tests.engine.editing.marked import field_of

rig = pytest.fixture(dictating_rig, name="rig")
LETTER = "Dear Sam,\n\nThe old warehouse is full. We need room by Monday, I think.\n\nYours, Jo|"


def offered(rig):
    return [mark.name for mark in rig.told(NumbersShown)[-1].marks]


@pytest.mark.parametrize(
    ("before", "said", "after"),
    [
        ("The old warehouse is full.|", "select warehouse", "The old [warehouse] is full."),
        ("The old warehouse is full.|", "select old through full", "The [old warehouse is full]."),
        ("The old warehouse is full.|", "delete old", "The warehouse is full.|"),
        ("|The old warehouse is full.", "delete is full", "|The old warehouse."),
        ("The old warehouse is full.|", "cut old warehouse", "The is full.|"),
        ("The old warehouse is full.|", "capitalize old warehouse", "The Old Warehouse is full.|"),
        ("The old warehouse is full.|", "all caps full", "The old warehouse is FULL.|"),
        ("The OLD warehouse.|", "lower case old", "The old warehouse.|"),
        ("The old warehouse.|", "go before warehouse", "The old |warehouse."),
        ("The old warehouse.|", "insert after old", "The old| warehouse."),
        ("The [old] warehouse.", "cap that", "The Old| warehouse."),
        ("The [old] warehouse.", "delete that", "The |warehouse."),
        ("The ware|house.", "select that", "The [warehouse]."),
        ("One two three| four.", "delete previous two words", "One |four."),
        ("One| two three four.", "select next two words", "One [two three] four."),
        ("One two|.", "delete last character", "One tw|."),
        ("Go. Ask Dr. Lee| now. Wait.", "delete this sentence", "Go. |Wait."),
        ("Go now. Ask Lee.|", "select previous sentence", "Go now. [Ask Lee.]"),
        ("One\n\nTw|o\n\nThree", "delete this paragraph", "One\n\n|Three"),
        ("One\nTw|o\nThree", "select next line", "One\nTwo\n[Three]"),
        ("😀 café, totalPrice and 25 more|", "select price", "😀 café, total[Price] and 25 more"),
        ("It is [Smith].", "spell that sierra mike yankee tango hotel", "It is Smyth|."),
        ("It is [Smith].", "spell that s m y t h", "It is Smyth|."),
        ("Ask|", "spell s i o b h a n", "Ask Siobhan|"),
        ("It is|", "spell hotel alpha romeo delta", "It is hard|"),
        ("One|", "new line", "One\n|"),
        ("Go. Ask Lee| now. Wait.", "select to the end of the sentence", "Go. Ask Lee[ now.] Wait."),
        ("One\nTwo |three\nFour", "delete to end of line", "One\nTwo|\nFour"),
        ("One\nTwo |three\nFour", "select to the beginning of the paragraph", "One\n[Two ]three\nFour"),
        ("One| two three four.", "select forward two words", "One [two three] four."),
        ("The old warehouse is full.|", "select from old to full", "The [old warehouse is full]."),
        ("On|e\n\nTwo\n\nThree\n\nFour", "move down two paragraphs", "One\n\nTwo\n\n|Three\n\nFour"),
        ("Go. Ask. Wa|it.", "move back two sentences", "|Go. Ask. Wait."),
        ("One.\nTw|o.", "delete all", "|"),
    ],
)
def test_a_verb_on_a_target(rig, before, said, after):
    rig.desktop.field = field_of(before)
    heard = rig.say(said)
    assert (heard.reason, rig.desktop.marked) == ("", after)


def test_a_long_stretch_is_selected_before_it_is_deleted(rig):
    rig.desktop.field = field_of(f"Keep alpha {'word ' * 30}omega this.|")
    rig.say("delete alpha through omega")
    assert rig.desktop.field.selected.endswith("omega") and "“delete that”" in rig.told(Hint)[-1].text
    rig.say("delete that")
    assert rig.desktop.field.text == "Keep this."


def test_a_long_document_is_selected_before_all_is_deleted(rig):
    text = f"{'word ' * 30}end."
    rig.desktop.field = field_of(text)
    rig.say("delete everything")
    assert rig.desktop.marked == f"[{text}]"


def test_nothing_is_deleted_to_an_end_where_the_cursor_is(rig):
    rig.desktop.field = field_of("One|\nTwo")
    assert "already at that end" in rig.say("delete to end of line").reason
    assert rig.desktop.marked == "One|\nTwo"


@pytest.mark.parametrize(("verb", "key"), [("copy", "c"), ("bold", "b"), ("italicize", "i"), ("underline", "u")])
def test_a_shortcut_is_pressed_on_the_words(rig, verb, key):
    rig.desktop.field = field_of(LETTER)
    rig.say(f"{verb} old warehouse")
    assert rig.desktop.shortcuts == [(key, "old warehouse")]


@pytest.mark.parametrize(
    ("transcript", "new"),
    [
        ("Replace Monday with Friday.", "by Friday, I"),
        ("Change room by to space before", "need space before Monday"),
        ("Insert big before warehouse.", "old big warehouse"),
        ("Insert, at the latest, after Monday.", "Monday at the latest, I"),
        ("Delete old.", "The warehouse"),
    ],
)
def test_an_edit_that_only_the_engine_has_caught_is_done_and_not_typed(rig, transcript, new):
    rig.desktop.field = field_of(LETTER)
    rig.say("start dictating")
    dictate(rig, "…", transcript)
    assert new in rig.desktop.field.text and rig.desktop.marked.endswith("Yours, Jo|")


def test_while_dictating_a_failed_edit_says_why_and_a_sentence_is_typed_whole(rig):
    rig.say("start dictating")
    assert "“warehouse” is not in the text" in dictate(rig, "…", "Delete warehouse.").reason
    dictate(rig, "…", "Delete the files when you are done.")
    dictate(rig, "say …", "Say hello to your mother.")
    assert rig.desktop.marked == "Delete the files when you are done. Say hello to your mother.|"


@pytest.mark.parametrize(
    ("transcript", "target"),
    [
        ("Delete over the old kitchen window.", "over the old kitchen window"),
        ("Replace forty five hundred pounds last year with far too much.", "4,500 pounds last year"),
        ("Delete over the new kitchen window.", None),
    ],
)
def test_a_target_may_have_many_words_if_they_are_in_the_text(transcript, target):
    field = field_of("The gutter over the old kitchen window cost 4,500 pounds last year.|")
    phrases = [entry.phrase for entry in load_dictionary(DICTIONARIES / "revising.txt").entries]
    lists = {NAMES[name]: text_list(runs_of(field), Pronouncer()) for name in FIELD_WORDS}
    command = command_in(transcript, phrases, lists)
    named = command and "".join(command.slots["text"])
    assert (named and field.text_of(places_of(named, field.text)[0])) == target


def test_a_selection_takes_the_nearest_place_and_moves_on(rig):
    rig.desktop.field = field_of("red one, red two| and red three")
    rig.say("select red")
    assert rig.desktop.marked == "red one, [red] two and red three" and "3 places" in rig.told(Hint)[-1].text
    rig.say("next one")
    rig.say("next one")
    rig.say("delete red")
    assert rig.desktop.marked == "|one, red two and red three"


def test_a_change_with_several_places_waits_for_a_number_and_for_the_same_text(rig):
    rig.desktop.field = field_of("red one, red two|")
    rig.say("delete red")
    assert offered(rig) == ["[red] one, red two", "red one, [red] two"] and not rig.desktop.sent
    rig.say("two")
    assert rig.desktop.marked == "red one, two|"
    rig.desktop.field = field_of("red one, red two|")
    rig.say("delete red")
    rig.desktop.field = field_of("led one, red two|")
    assert "changed" in rig.say("one").reason and rig.desktop.marked == "led one, red two|"


def test_no_key_is_pressed_unless_the_right_text_is_selected(rig):
    rig.desktop.field = field_of(LETTER)

    def change_the_text(span):
        rig.desktop.field = field_of(f"Another line came.\n{LETTER}".replace("full", "empty"))
        return span

    rig.desktop.on_select = change_the_text
    assert "nothing was done" in rig.say("delete warehouse").reason and not rig.desktop.sent


def test_where_a_program_only_moves_its_caret_keys_do_the_selecting(rig):
    rig.desktop.field = field_of("The old warehouse.|")
    rig.desktop.on_select = lambda span: Span(span.end, span.end)
    rig.say("delete old")
    assert rig.desktop.marked == "The warehouse.|"


def test_what_was_typed_can_be_edited_where_nothing_can_be_read(rig):
    rig.desktop.field, rig.desktop.is_readable = field_of("Unseen. "), False
    assert "does not show its text" in rig.say("delete unseen").reason
    dictate(rig, "say …", "Say bring the old keys.")
    rig.say("this is an editor")
    rig.say("new line")
    dictate(rig, "say …", "Say see you there.")
    for said in ("cap that", "delete old", "all caps keys"):
        rig.say(said)
    assert rig.desktop.marked == "Unseen. Bring the KEYS.\nSee You There.|"


def test_a_terminal_gets_no_enter_no_capital_and_no_selection(rig):
    rig.desktop.window = FocusedWindow(3, "xterm")
    assert dictate(rig, "say …", "Say fix newline handling, new line.").held_back and not rig.desktop.sent
    rig.say("type it here")
    assert "press enter" in rig.say("new line").reason and "cannot select" in rig.say("select fix").reason
    rig.say("delete handling")
    assert rig.desktop.marked == "fix newline|" and "+enter" not in rig.desktop.sent


def test_a_password_is_not_edited_and_no_text_is_logged(rig):
    start_log()
    rig.desktop.field = field_of(LETTER)
    rig.say("delete warehouse")
    rig.desktop.field = replace(field_of(""), kind=FieldKind.PASSWORD)
    assert "password" in rig.say("select warehouse").reason and "password" in rig.say("delete last word").reason
    assert "warehouse" not in log_file().read_text()


def test_a_correction_offers_the_engines_guesses_and_words_that_sound_the_same(rig):
    dictate(rig, "say …", "Say we need flour today.|Say we need power today.")
    rig.say("correct flour")
    assert offered(rig)[:2] == ["power", "flower"]
    rig.say("two")
    assert rig.desktop.marked == "We need flower today.|"


def test_spelling_asks_before_it_replaces_a_sentence_that_is_not_selected(rig):
    dictate(rig, "say …", "Say ask Sian about it.")
    rig.say("spell that sierra hotel alpha november")
    assert rig.desktop.marked == "[Ask Sian about it.]" and "Say “one”" in rig.told(Hint)[-1].text
    rig.say("one")
    assert rig.desktop.field.text.startswith("Shan")


@pytest.mark.parametrize(
    ("transcript", "after"),
    [
        ("Select Shavan.", "Ask [Shavon] about the house at 1234567."),
        ("Go after ask Shavan.", "Ask Shavon| about the house at 1234567."),
        ("Delete Shavan.", ""),
        ("Select mouse.", ""),
        ("Select 1234568.", ""),
    ],
)
def test_a_name_that_the_engine_spells_a_little_differently_is_found_but_never_changed(rig, transcript, after):
    before = "Ask Shavon about the house at 1234567.|"
    rig.desktop.field = field_of(before)
    rig.say("start dictating")
    heard = dictate(rig, "…", transcript)
    assert rig.desktop.marked == (after or before) and bool(heard.reason) != bool(after)


def test_a_word_that_was_spelled_can_be_remembered(rig):
    dictate(rig, "say …", "Say ask Sian about it.")
    rig.say("correct sian")
    rig.say("spell that sierra hotel alpha november november alpha")
    rig.say("correct shanna")
    rig.say("spell that x-ray yankee alpha november")
    assert "Xyan" in rig.told(Hint)[-1].text and rig.desktop.marked == "Ask Xyan about it.|"
    rig.say("remember that")
    assert load_words() == ["Xyan"]


@pytest.mark.parametrize(
    ("transcript", "fault", "after"),
    [
        ("Delete, old.", "", "The warehouse is cold."),
        ("Delete cold.|Delete old.", "", "The old warehouse is cold."),
        ("Delete old.", "It stopped.", "The old warehouse is cold."),
    ],
)
def test_a_nearly_heard_edit_is_done_if_the_engine_writes_the_same_words(rig, monkeypatch, transcript, fault, after):
    monkeypatch.setattr("app.dictation.models.is_there", lambda model: True)
    rig.service.change(second_opinion=False)
    rig.desktop.field = field_of("The old warehouse is cold.|")
    said = rig.say("delete old").utterance
    rig.desktop.field = field_of("The old warehouse is cold.|")
    rig.engine.texts, rig.engine.fault = [transcript], fault
    missed = replace(said, start=1.0, samples=SPEECH).rejected("Not sure enough.")
    rig.say(replace(missed, alternatives=(said.recognitions[0].match,)))
    heard = finish_all(rig)
    assert rig.desktop.field.text == after
    assert heard.acted or (heard.reason == "Not sure enough." and heard.utterance.alternatives)
