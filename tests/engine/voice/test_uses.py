import numpy as np

from engine.vocabulary import Phrase, Recognition, Utterance
from engine.voice.profile import Take
from engine.voice.use.collector import MOST_USES, UseCollector, balanced, is_fit_due
from engine.voice.use.counts import FitRecord, Tally, Usage

SAMPLES = np.ones(100, np.float32)


def phrase(text):
    return Phrase(text, ((("AH",),),))


class Day(UseCollector):
    now = 0

    def say(self, text, confidence=0.99, after=1.5, seconds=0.5):
        self.now += after
        texts, accepted = text.split("+"), confidence > 0.6
        found = tuple(Recognition(0, seconds, each, confidence, accepted) for each in texts)
        utterance = Utterance(0, seconds, found, accepted, "", SAMPLES.copy())
        if accepted:
            self.acted(utterance, [*map(phrase, texts)], self.now)
        else:
            self.missed(utterance, self.now)
        return self

    def kept(self):
        self.settle(self.now + 100)
        return [take.phrase.text + "?" * take.missed for take in self.takes]


def test_only_sure_phrases_said_alone_are_kept():
    assert Day().say("up").say("down", 0.7).say("a+b").say("left").say("right", 0.4).kept() == ["up", "left"]


def test_a_use_is_held_back_while_it_can_be_undone():
    day = Day().say("up")
    day.settle(day.now + 5)
    assert day.takes == []


def test_what_is_undone_is_not_kept_and_names_the_confusion():
    day = Day().say("up").say("sixteen")
    day.undone(day.now + 1)
    assert day.say("sixty").kept() == ["up", "sixty"]
    assert day.usage.phrases["sixty"] == Tally(acted=1, missed=1, taken_for="sixteen")


def test_undoing_twice_reaches_back_through_a_chain():
    day = Day().say("up").say("down").say("a+b")
    day.undone(day.now + 1)
    day.undone(day.now + 2)
    assert day.kept() == ["up"]


def test_a_miss_that_is_said_again_at_once_is_kept_if_it_came_near():
    assert Day().say("up", 0.3).say("up").kept() == ["up", "up?"]
    assert Day().say("off", 0.3).say("up").kept() == ["up"]
    assert Day().say("up", 0.01).say("up").kept() == ["up"]
    assert Day().say("up", 0.3).say("up", after=9).kept() == ["up", "up?"]
    assert Day().say("up", 0.3).say("up", after=12).kept() == ["up"]
    assert Day().say("up", 0.3, seconds=2.5).say("up").kept() == ["up"]


def test_near_misses_are_counted_and_other_talk_is_not():
    day = Day().say("up", 0.4).say("down", 0.01, after=20).say("up", 0.05, after=20).say("up")
    day.kept()
    assert day.usage.phrases == {"up": Tally(acted=1, missed=2)}


def test_common_phrases_give_way_to_rare_ones_and_misses_stay():
    rare, missed = Take(phrase("rare"), SAMPLES), Take(phrase("0"), SAMPLES, missed=True)
    kept = balanced([rare, missed, *(Take(phrase(str(number % 25)), SAMPLES) for number in range(1000))])
    assert len(kept) == MOST_USES
    assert kept[:2] == [rare, missed]
    assert {sum(take.phrase.text == str(number) for take in kept) for number in range(25)} <= {7, 8}


def test_fits_come_ever_more_seldom():
    assert is_fit_due(Usage(new_takes=20))
    assert not is_fit_due(Usage(fits=(FitRecord("2026-01-01", 20, 0.5, 0.6, True),) * 6, new_takes=200))
