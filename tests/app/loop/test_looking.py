"""Look, act, check, and take back, in a program that is not always ready."""

import random
from contextlib import closing
from dataclasses import replace

import pytest

from app.desktop.interface import Area, FocusedWindow
from app.loop.events import CommandMade, Heard, Held, Hint, WorkingAt
from app.store.dictionaries import Library
from app.store.folders import editors_file
from engine.editing.field import OBJECT, Span
from tests.app.loop.dictating import Engine, dictate
from tests.app.loop.fake_program import FakeProgram
from tests.app.loop.rig import Postponed, Rig
from tests.app.loop.test_pointing import Page
from tests.engine.editing.marked import field_of

LETTER = "Dear Sam,\nThe old warehouse is almost full. We need room by Monday.\nYours, Jo"
OWN = (
    """@always
sign off = Bye,{enter}Zoë
two columns = one{tab character}two
long one = """
    + "word " * 700
)


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dictionaries")
    (folder / "mine.txt").write_text(OWN, encoding="utf-8")
    return Library(folder)


def new_rig(library, text="|"):
    engine, worker, page = Engine(), Postponed(), Page()
    page.fields = program = FakeProgram(text)
    rig = Rig(
        library, program, {"dictation_engine": engine, "workers": {"engine": worker}, "open_controls": lambda: page}
    )
    rig.engine, rig.worker, program.clock = engine, worker, rig.clock
    rig.settle()
    return rig


@pytest.fixture
def rig(library):
    with closing(new_rig(library)) as rig:
        yield rig


def say(rig, words):
    if words.startswith("say "):
        return dictate(rig, "say …", f"{words.capitalize()}.")
    if words.startswith("replace "):
        rig.service.change(dictionary="dictation")
        rig.settle()
        heard = dictate(rig, "…", f"{words.capitalize()}.")
        rig.service.change(dictionary="")
        return heard
    return rig.say(words)


def test_a_sentence_presses_no_button_and_is_typed_once_a_field_has_the_focus(rig):
    rig.desktop.move_focus("button")
    heard = say(rig, "say see you on the hill")
    assert "button Yes" in heard.reason and "see you on the hill" in heard.held_back
    assert not say(rig, "type it here").acted and not rig.desktop.harm
    rig.desktop.move_focus("document")
    heard = say(rig, "type it here")
    assert rig.desktop.marked == "See you on the hill.|" and heard.typed == "See you on the hill."
    assert not heard.is_unseen


@pytest.mark.parametrize("words", ["new line", "new paragraph", "two columns"])
@pytest.mark.parametrize("state", ["line", "unreadable", "hung", "terminal"])
def test_text_never_becomes_enter_or_tab(rig, words, state):
    rig.desktop.move_focus("line")
    rig.desktop.is_readable = state != "unreadable"
    rig.desktop.hung_until = 50 if state == "hung" else 0
    rig.desktop.window = FocusedWindow(1, "pterm" if state == "terminal" else "chat")
    assert not say(rig, words).acted
    assert not rig.desktop.sent and not rig.desktop.queue and not rig.desktop.text_in("line")


@pytest.mark.parametrize(("seconds", "text"), [(3, "One. See you there."), (30, "One.")])
def test_text_waits_for_a_busy_program_and_is_held_back_from_one_that_hangs(rig, seconds, text):
    rig.desktop.field = field_of("One.|")
    rig.desktop.hung_until = rig.clock.now() + seconds
    heard = say(rig, "say see you there")
    let_it_rest(rig)
    assert rig.desktop.field.text == text and bool(heard.held_back) != heard.acted


def test_text_that_was_held_back_for_a_tab_is_typed_with_a_space_on_request(rig):
    rig.desktop.move_focus("line")
    say(rig, "two columns")
    say(rig, "type it here")
    assert rig.desktop.marked == "one two|" and "spaces" in rig.told(Hint)[-1].text


def test_a_command_s_own_enter_is_pressed(rig):
    rig.desktop.move_focus("line")
    assert say(rig, "sign off").acted and rig.desktop.harm == ["enter"]


def test_an_unreadable_program_is_remembered_as_an_editor_until_that_is_taken_back(rig, library):
    rig.desktop.is_readable = False
    assert "this is an editor" in say(rig, "new line").reason
    say(rig, "this is an editor")
    assert say(rig, "new line").is_unseen and rig.desktop.marked == "\n|"
    assert editors_file().read_text().splitlines()[1:] == ["editor"]
    say(rig, "this is not an editor")
    assert not say(rig, "new line").acted


def test_no_character_follows_the_focus_into_another_window(rig):
    def switch(_):
        if len(rig.desktop.field.text) == 3:
            rig.desktop.window = FocusedWindow(2, "other")

    rig.desktop.after_press = switch
    assert not say(rig, "say see you on the hill").acted and not rig.desktop.elsewhere


def test_a_large_selection_is_replaced_only_on_request_and_comes_back_whole(rig):
    rig.desktop.field = field_of(LETTER)
    say(rig, "select all")
    assert "15 words" in say(rig, "say unselect that").reason and rig.desktop.field.text == LETTER
    say(rig, "type it here")
    assert rig.desktop.marked == "Unselect that|"
    say(rig, "scratch that")
    assert rig.desktop.marked == f"[{LETTER}]"
    assert not say(rig, "scratch that").acted and rig.desktop.field.text == LETTER


def test_what_cannot_be_read_is_only_selected_at_first_and_a_change_of_case_keeps_it(rig):
    rig.desktop.field = field_of(f"One old{OBJECT} barn (c) is full.|")
    say(rig, "delete old through barn")
    assert rig.desktop.field.selected == f"old{OBJECT} barn" and "a note" in rig.told(Hint)[-1].text
    rig.desktop.field, rig.desktop.corrections = rig.desktop.field.selecting(Span(0, 0)), {"(C)": "©"}
    say(rig, "upper case old through full")
    assert rig.desktop.marked == f"|One OLD{OBJECT} BARN (C) IS FULL."


def test_the_cursor_waits_for_a_program_that_lags(rig):
    rig.desktop.field, rig.desktop.lag_seconds = field_of("The old warehouse is almost full.\nThe end|"), 0.1
    rig.desktop.is_plain = True
    assert say(rig, "upper case old through full").acted
    assert rig.desktop.marked == "The OLD WAREHOUSE IS ALMOST FULL.\nThe end|"


def test_the_cursor_goes_home_when_the_corrected_word_lies_after_it(rig):
    rig.desktop.field = field_of("Dear Sam|, the roof leaks.")
    say(rig, "correct roof")
    say(rig, "say big gutter")
    assert rig.desktop.marked == "Dear Sam|, the big gutter leaks."


def test_a_result_that_was_not_meant_is_put_back_and_can_be_insisted_on(rig):
    rig.desktop.field, rig.desktop.corrections = field_of("We saw|"), {"cat": "dog"}
    heard = say(rig, "say a cat there")
    assert "a dog there" in heard.reason and rig.desktop.marked == "We saw|"
    assert say(rig, "type it here").acted and "a dog there" in rig.told(Hint)[-1].text


def test_a_program_s_own_signs_are_kept_and_told(rig):
    rig.desktop.corrections = {"1/2": "½"}
    assert say(rig, "say add 1/2 a cup").acted and "½" in rig.told(Hint)[-1].text


def test_after_a_change_by_hand_scratch_refuses_and_undo_is_the_program_s(rig):
    say(rig, "say see you there")
    rig.desktop.type_text("abc")
    assert "has been changed" in say(rig, "scratch that").reason and rig.desktop.marked == "See you there.abc|"
    say(rig, "undo that")
    assert rig.desktop.marked == "See you there.|"
    say(rig, "undo that")
    assert rig.desktop.marked == "|"
    assert "has been taken back" in say(rig, "undo that").reason


def test_plain_keys_are_taken_back_too_but_a_sent_line_is_not(rig):
    say(rig, "say see you there")
    say(rig, "back space five times")
    say(rig, "press enter")
    for expected in ("See you t|", "See you there.|", "|"):
        assert say(rig, "scratch that").acted and rig.desktop.marked == expected


def test_nothing_of_a_password_is_shown_kept_or_recorded(rig):
    rig.desktop.move_focus("password")
    say(rig, "start recording")
    for words in ("say hunter two", "number forty two"):
        heard = say(rig, words)
        assert heard.acted and heard.is_secret and not len(heard.utterance.samples)
    assert rig.desktop.field.text == "hunter two42"
    assert not say(rig, "make that a command").acted
    assert say(rig, "scratch that").acted and rig.desktop.field.text == "hunter two"
    say(rig, "number forty two")
    rig.desktop.move_focus("document")
    for words in ("repeat that", "type it here", "stop recording"):
        assert not say(rig, words).acted
    told = repr([(each.phrase, each.keys, each.typed, each.held_back) for each in rig.told(Heard)])
    assert "hunter" not in told and "42" not in told and not rig.told(CommandMade)


@pytest.mark.parametrize("place", ["password", "lock screen"])
def test_a_near_miss_in_a_secret_place_is_not_shown_either(rig, place):
    said = rig.say("number forty two").utterance
    rig.desktop.move_focus("password" if place == "password" else "line")
    rig.desktop.window = replace(rig.desktop.window, locked=place == "lock screen")
    rig.room.hearing = True
    rig.settle()
    heard = rig.say(
        replace(said.rejected("It was like “number forty two”."), alternatives=(said.recognitions[0].match,))
    )
    assert "forty" not in repr((heard.phrase, heard.reason, heard.utterance.alternatives, heard.entries))


def test_a_macro_has_what_remains(rig):
    for words in ("start recording", "number one", "comma number two full stop", "scratch that", "number three"):
        say(rig, words)
    say(rig, "stop recording")
    assert rig.desktop.marked == "13|" and rig.told(CommandMade) == [CommandMade("13")]


def test_a_macro_ends_as_soon_as_it_is_full_and_is_kept(rig):
    rig.desktop.is_readable = False
    for words in ("start recording", "long one", "long one", "long one"):
        say(rig, words)
    assert rig.told(CommandMade)[0].output.count("word") == 1400 and "ends before" in rig.told(Hint)[-1].text


def test_stop_lets_go_of_the_keys_that_a_scroll_went_with(rig):
    for words in ("hold control", "start scrolling up", "stop"):
        say(rig, words)
    assert not rig.desktop.down and rig.told(Held)[-1] == Held(())


def test_the_overlay_is_told_where_tab_has_taken_the_focus(rig):
    rig.desktop.move_focus("button")
    rig.desktop.caret_area = lambda: Area(700, 700, 80, 30)
    say(rig, "go down")
    say(rig, "press tab")
    assert [each.caret for each in rig.told(WorkingAt)[-2:]] == [None, Area(700, 700, 80, 30)]


def test_a_one_letter_shortcut_is_not_typed_into_a_field(rig):
    rig.desktop.window = FocusedWindow(1, "thunderbird")
    assert not say(rig, "archive message").acted and not rig.desktop.field.text
    rig.desktop.move_focus("button")
    assert say(rig, "archive message").acted


def random_words(chance, text):
    words = [word.lower() for word in text.replace(",", " ").replace(".", " ").split() if word.isalpha()] or ["room"]
    first, last = sorted(chance.choices(range(len(words)), k=2))
    target = chance.choice(
        [words[first], words[first], f"{words[first]} through {words[last]}", "this sentence", "that"]
    )
    sentence = " ".join(
        chance.choices(["teh", "cat", "we", "saw", "a", "green", "door", "today"], k=chance.randint(1, 6))
    )
    verb = chance.choice(["delete", "select", "upper case", "capitalize", "lower case", "go after"])
    return chance.choice(
        [
            f"say {sentence}",
            f"say {sentence}",
            f"{verb} {target}",
            f"{verb} {target}",
            f"replace {words[first]} with {sentence}",
            chance.choice(["new line", "new paragraph", "two columns", "snake case that", "type it here"]),
            chance.choice(["comma number two full stop", "number seven back space number nine", "back space"]),
            chance.choice(["scratch that", "scratch that", "redo that"]),
        ]
    )


def upset(rig, chance):
    program = rig.desktop
    program.lag_seconds = chance.choice([0, 0, 0.01, 0.08])
    program.window = FocusedWindow(2, "other") if chance.random() < 0.05 else FocusedWindow(1, "editor")
    if chance.random() < 0.25:
        program.move_focus(chance.choice(["document", "document", "document", "line", "button"]))
        program.user_presses = chance.choice([0, 1])  # the program may move the focus by itself
    if chance.random() < 0.06:
        program.hung_until = rig.clock.now() + chance.choice([3, 20])


def let_it_rest(rig):
    rig.clock.sleep(70)
    rig.desktop.catch_up()


@pytest.mark.parametrize("seed", range(12))
def test_random_utterances_do_no_harm_and_can_all_be_taken_back(library, seed):
    chance = random.Random(seed)
    with closing(new_rig(library, LETTER)) as rig:
        program, said = rig.desktop, []
        program.is_plain, program.corrections = seed % 2 == 0, {"teh": "the", "cat": "Cat"}
        say(rig, "new line")
        for _ in range(25):
            upset(rig, chance)
            before = {name: program.text_in(name) for name in program.fields}
            is_disturbed = program.hung_until > rig.clock.now() or program.window.id != 1
            said.append(random_words(chance, program.field.text))
            if said[-1] in ("back space", "redo that", "type it here") and (
                is_disturbed or program.focused != "document"
            ):
                continue  # these are the user's own word that keys are to be pressed, come what may
            heard = say(rig, said[-1])
            let_it_rest(rig)
            changed = {name for name in before if program.text_in(name) != before[name]}
            assert not program.harm and changed <= {program.focused}, said
            assert "enter" not in program.elsewhere and "tab" not in program.elsewhere, said
            assert heard.acted or not changed or "number" in said[-1], (said, heard.reason)
            if heard.typed and not heard.is_unseen and said[-1] != "type it here":
                assert heard.typed.lower() in program.field.text.lower(), said
        program.window = FocusedWindow(1, "editor")
        for name, start in (("line", ""), ("document", LETTER)):
            program.move_focus(name)
            while say(rig, "scratch that").acted:
                let_it_rest(rig)
            assert program.text_in(name) == start, (said, rig.told(Heard)[-1].reason)


@pytest.mark.parametrize("seed", range(6))
def test_ten_utterances_go_back_and_forward_one_by_one(library, seed):
    chance = random.Random(seed)
    with closing(new_rig(library, f"{LETTER}|")) as rig:
        program, states = rig.desktop, []
        program.is_plain = seed % 2 == 0
        while len(states) < 10:
            before, words = program.marked, random_words(chance, program.field.text)
            if (
                words not in ("scratch that", "redo that", "back space")
                and say(rig, words)
                and program.marked != before
            ):
                states.append((before, program.marked))
        for before, _ in reversed(states):
            assert say(rig, "undo that").acted and program.marked == before
        for _, after in states:
            assert say(rig, "redo that").acted and program.marked == after
