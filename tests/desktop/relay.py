"""The whole of demivox, with a way in for written words and a record of what it tells its windows.

`python relay.py WORDS EVENTS [ARGUMENT...]` is `demivox ARGUMENT...`. Each line of the named pipe WORDS is taken as one
utterance that was heard rightly. Free speech stands in angle brackets: `replace Monday with <the first Friday>`.
Each event of the loop becomes a line of JSON in the file EVENTS.
"""

import gc
import json
import os
import re
import sys
import threading
import time
from pathlib import Path

from engine.grammar import written
from engine.grammar.elements import Choice, WordList, Words
from engine.grammar.live_lists import ANYTHING

_FREE_SPEECH = re.compile(r"<(.*?)>")
_matches, _may_begin = written.written_matches, written.may_begin


def matches_with_free_speech(text, phrases, lists):
    said = Choice(tuple(Words(words, (), words) for words in _FREE_SPEECH.findall(text)))
    free_speech = {ANYTHING: WordList("", said, is_live=True)} if said.items else {}
    return _matches(_FREE_SPEECH.sub(r"\1", text), phrases, {**lists, **free_speech})


def may_begin_anywhere(text, phrase):
    """So that the names are read for a later member of a chain too."""
    return any(_may_begin(word, phrase) for word in _FREE_SPEECH.sub("", text).split())


class Relay:
    def __init__(self, words_path, events_path):
        self._words_path = words_path
        self._events = events_path.open("a", buffering=1)
        self.handed_over_at = 0.0  # the last utterance, to the output thread

    def note(self, event):
        facts = {
            "kind": type(event).__name__,
            "text": getattr(event, "text", ""),
            "output": getattr(event, "output", ""),
        }
        if facts["kind"] == "Status":
            facts["text"] = event.state.value
        elif facts["kind"] == "AvailablePhrases":
            facts["phrases"] = [entry.phrase.text for entry in event.entries]
        elif facts["kind"] == "Heard":
            facts |= {name: getattr(event, name) for name in ("acted", "reason", "phrase", "keys", "effect")}
            facts |= {name: getattr(event, name, "") for name in ("typed", "held_back", "is_unseen")}
            facts |= {"handed_over_at": self.handed_over_at, "ended_at": time.monotonic()}
            facts["collects_garbage"] = gc.isenabled()
        self._events.write(json.dumps(facts) + "\n")

    def pass_words_to(self, service):
        # Open for writing too, so that the pipe does not end when a writer closes it.
        with os.fdopen(os.open(self._words_path, os.O_RDWR), encoding="utf-8") as lines:
            for line in lines:
                service.focused_window().result()  # as when speech begins, so that the window's dictionaries apply
                service.mimic(line.strip())


def run(relay):
    # Before the loop imports them.
    written.written_matches, written.may_begin = matches_with_free_speech, may_begin_anywhere
    from app.cli import main
    from app.loop.output.thread import OutputThread
    from app.loop.service import LoopService

    make_service, act = LoopService.__init__, OutputThread.act

    def make_relayed_service(service, settings, tell, *parts, **named_parts):
        def note_and_tell(event):
            tell(event)
            relay.note(event)

        make_service(service, settings, note_and_tell, *parts, **named_parts)
        threading.Thread(target=relay.pass_words_to, args=[service], daemon=True).start()

    def timed_act(*arguments):
        relay.handed_over_at = time.monotonic()
        act(*arguments)

    LoopService.__init__, OutputThread.act = make_relayed_service, timed_act
    return main()


if __name__ == "__main__":
    sys.exit(run(Relay(Path(sys.argv.pop(1)), Path(sys.argv.pop(1)))))
