from dataclasses import replace

from app.dictation.filling import chain_with_text
from app.loop.listening.mimic import written_utterance
from engine.dictionary.syntax.parser import parse_dictionary
from engine.grammar.elements import Choice, WordList, Words
from engine.grammar.live_lists import ANY_SPEECH, ANYTHING


def test_a_formatter_that_the_engine_writes_twice_is_typed_once():
    (entry,) = parse_dictionary("@chain\nsnake case {$words} = {snake: $words}", "code").entries
    anything = WordList("", Choice((Words("anything", (), "anything"),)), is_live=True)
    utterance = written_utterance("snake case anything", [entry.phrase], {ANYTHING: anything})
    said = utterance.recognitions[0]
    parts = *said.match.parts[:-1], replace(said.match.parts[-1], words=(ANY_SPEECH,))
    said = replace(said, match=replace(said.match, parts=parts), dictated=slice(0, 1))
    written = chain_with_text(replace(utterance, recognitions=(said,)), lambda *_: "add up. Snake case add up.")
    assert written.recognitions[0].phrase == "snake case add up"
