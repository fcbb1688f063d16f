"""“Did you mean?”: near misses, commands in other words, and dictated text that may have been a command."""

from dataclasses import replace

import pytest

from app.desktop.interface import FocusedWindow
from app.loop.events import Asked, Hint, Offered, WordingPicked
from app.loop.listening.mimic import written_utterance
from engine.actions.kinds import Hide
from engine.vocabulary import Miss, Utterance
from tests.app.loop.dictating import SPEECH, dictate, dictating_rig, finish_all


@pytest.fixture
def rig(tmp_path, monkeypatch):
    monkeypatch.setattr("app.dictation.models.is_there", lambda model: True)
    for rig in dictating_rig(tmp_path):
        rig.service.change(second_opinion=False)
        rig.settle()
        yield rig


def offer(rig):
    return [Offered(()), *rig.told(Offered)][-1].choices


def nearly(rig, words, confidence=0.5, **miss):
    said = written_utterance(words, rig.room.listened)
    matches = tuple(each.match for each in said.recognitions)
    missed = said.rejected("Not sure enough.")
    recognitions = tuple(replace(each, confidence=confidence) for each in missed.recognitions)
    alternatives, chain = (matches, ()) if len(matches) == 1 else ((), matches)
    missed = replace(missed, recognitions=recognitions, alternatives=alternatives, miss=Miss(chain, **miss))
    return rig.say(replace(missed, start=1.0, samples=SPEECH))


def unknown(rig, words, seconds=1.0, is_short_and_clear=True):
    rig.engine.texts = [words]
    miss = Miss(is_short_and_clear=is_short_and_clear)
    rig.say(Utterance(1.0, 1.0 + seconds, (), False, "No active phrase fits that sound.", SPEECH, miss=miss))
    finish_all(rig)
    return not rig.engine.texts  # whether it was written down


def test_an_offer_outlasts_time_talk_and_why(rig):
    nearly(rig, "comma")
    rig.wait(120)
    unknown(rig, "well I never")
    rig.say("why")
    assert offer(rig) == ("comma",)
    assert rig.say("choose one").acted and (rig.desktop.text, offer(rig)) == (",", ())


def test_an_offer_goes_from_the_screen_with_its_window(rig):
    nearly(rig, "comma")
    rig.desktop.window = FocusedWindow(9, "chat")
    rig.say("nonsense")
    assert offer(rig) == ()


def test_a_refused_chain_can_be_picked(rig):
    nearly(rig, "comma colon")
    assert offer(rig) == ("comma colon",)
    assert rig.say("choose one").acted and rig.desktop.text == ",:"


@pytest.mark.parametrize(("words", "text"), [("comma", ","), ("comma colon", ",:")])
def test_saying_it_again_confirms_it_once(rig, words, text):
    assert [nearly(rig, words).acted for _ in range(3)] == [False, True, False]
    assert rig.desktop.text == text


@pytest.mark.parametrize("doubt", ["another phrase", "unsure", "a rival", "late", "talk between", "harmful"])
def test_a_repeat_that_proves_little_is_only_offered(rig, doubt):
    words = "close window" if doubt == "harmful" else "comma"
    nearly(rig, "colon" if doubt == "another phrase" else words, 0.2 if doubt == "unsure" else 0.5)
    if doubt == "late":
        rig.wait(11)
    if doubt == "talk between":
        unknown(rig, "well I never")
    assert not nearly(rig, words, has_close_rival=doubt == "a rival").acted
    assert offer(rig) == (words,)


def test_other_words_are_offered_and_never_just_done(rig):
    for _ in range(2):
        unknown(rig, "Put a comma.")
        assert (offer(rig)[0], rig.told(Offered)[-1].wording, rig.desktop.text) == ("comma", "Put a comma", "")
    picked = rig.say("choose one")
    assert rig.desktop.text == "," and not len(picked.utterance.samples)  # no take of "comma" to learn from
    assert rig.told(WordingPicked) == [WordingPicked("put a comma", "{as: comma}")]
    assert "keep my wording" in rig.told(Hint)[-1].text


def test_what_is_found_by_meaning_goes_under_the_near_misses(rig):
    rig.engine.texts = ["Put a comma."]
    nearly(rig, "colon", is_short_and_clear=True)
    finish_all(rig)
    assert offer(rig)[:2] == ("colon", "comma")


def test_written_words_are_offered_too(rig):
    rig.service.mimic("shut this tab")
    rig.settle()
    assert offer(rig)[0] == "close tab"


def test_the_next_command_does_not_wait_for_it_and_ends_it(rig):
    rig.engine.texts = ["Put a comma."]
    rig.say(Utterance(1.0, 2.0, (), False, "No.", SPEECH, miss=Miss(is_short_and_clear=True)))
    assert rig.say("colon").acted
    finish_all(rig)
    assert offer(rig) == ()


def test_talk_is_not_written_down(rig):
    assert not unknown(rig, "a long sentence", seconds=3, is_short_and_clear=False)
    assert not unknown(rig, "you see")
    rig.wait(9)
    assert [unknown(rig, "you see") for _ in range(5)] == [True, True, True, False, False]
    rig.say("comma")
    assert unknown(rig, "you see")


@pytest.mark.parametrize("why", ["switched off", "asleep", "locked"])
def test_nothing_is_written_down_where_it_must_not_be(rig, why):
    if why == "switched off":
        rig.service.change(offer_by_meaning=False)
    elif why == "asleep":
        rig.say("go to sleep")
    else:
        rig.desktop.window = FocusedWindow(locked=True)
    assert not unknown(rig, "put a comma")


def start_dictating(rig):
    rig.say("start dictating")
    rig.worker.run()


@pytest.mark.parametrize(("pick", "text"), [("choose two", "Shut this tab."), ("type it here", "Shut this tab.")])
def test_dictated_text_like_a_command_is_offered_both_ways(rig, pick, text):
    start_dictating(rig)
    heard = dictate(rig, "…", "Shut this tab.")
    assert (heard.held_back, rig.desktop.text) == ("Shut this tab.", "")
    assert offer(rig) == ("close tab", "Type “Shut this tab.”")
    assert rig.say(pick).acted and rig.desktop.text == text


@pytest.mark.parametrize("sentence", ["The tab is shut.", "Thank you very much.", "Shut up shop.", "Close."])
def test_other_short_sentences_are_typed(rig, sentence):
    start_dictating(rig)
    assert dictate(rig, "…", sentence).acted


def test_close_window_closes_the_help_first(rig):
    rig.service.note_help(is_shown=True)
    assert rig.say("close window").keys == "{hide}" and rig.told(Asked) == [Asked(Hide())]
    rig.service.note_help(is_shown=False)
    assert rig.say("close window").keys == "{close window}"
