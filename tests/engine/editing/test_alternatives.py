from engine.dictation.prose import spelled_as_listed
from engine.editing.alternatives import alternatives
from engine.readings.pronouncer import Pronouncer
from tests.benchmarks.word_list import names


class CountingPronouncer(Pronouncer):
    phrases = 0

    def phrase(self, text, reading=None):
        self.phrases += 1
        return super().phrase(text, reading)


def test_of_a_long_word_list_few_names_are_pronounced_and_the_likely_ones_are_offered():
    pronouncer, words = CountingPronouncer(), ["Flauer", *names(40_000), "Phlower"]
    offered = alternatives("flour", [], words, pronouncer)
    assert {"Flauer", "Phlower", "flower"} <= set(offered)
    assert pronouncer.phrases < 200


def test_of_a_long_word_list_only_the_names_in_a_sentence_are_looked_up():
    words, looked_up = ["O'Brien", *names(40_000), "Zoë"], []
    spelled = spelled_as_listed(f"ask zoe, o brien and {words[20_000].lower()}", words, looked_up.append)
    assert spelled == f"ask Zoë, O'Brien and {words[20_000]}"
    assert len(looked_up) < 10
