"""Hears "escape" and "go to sleep" in a take, since no other command works while a window records."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from app.settings import Settings
from app.store.dictionaries import Library
from app.store.profiles import load_profile
from engine.actions.kinds import Action, Chord, Sleep, Stop
from engine.dictionary.entry import Entry, spelled_out
from engine.errors import DemivoxError
from engine.frontend import RATE

if TYPE_CHECKING:
    from engine.recognizer import Recognizer

ESCAPE, SLEEP, STOP = Chord(("escape",), 1), Sleep(), Stop()


def entries_for(actions: Collection[Action], entries: Iterable[Entry]) -> list[Entry]:
    """Those whose whole output is one of these actions."""
    return [each for each in spelled_out(entries) if len(each.actions) == 1 and each.actions[0] in actions]


class Interruptions:
    """Slow, and not for several threads: call it from one worker."""

    def __init__(self, library: Library, settings: Settings) -> None:
        self._library, self._settings = library, settings
        self._recognizer: Recognizer | None = None

    def find(self, take: np.ndarray, expected: str) -> Action | None:
        """ESCAPE or SLEEP, if the take says that. `expected`, which the user was asked to say, never interrupts."""
        from engine.recognizer import Recognizer

        entries = entries_for((ESCAPE, SLEEP), self._library.active().entries.values())
        actions = {each.phrase.text: each.actions[0] for each in entries if each.key.strip("<>") != expected.casefold()}
        phrases = [each.phrase for each in entries if each.phrase.text in actions]
        if not phrases:
            return None
        with suppress(DemivoxError):  # it has no reading yet
            phrases.append(self._library.pronouncer.phrase(expected))
        if not self._recognizer:
            profile = load_profile(self._settings.profile)[0]
            self._recognizer = Recognizer(phrases, self._settings.scorer, profile, self._settings.sensitivity)
        self._recognizer.set_phrases(phrases)
        self._recognizer.reset()
        utterances = [*self._recognizer.feed(np.concatenate((take, np.zeros(RATE // 2, np.float32))))]
        utterances += self._recognizer.finish()
        said = [found.phrase for utterance in utterances if utterance.accepted for found in utterance.recognitions]
        return actions.get(said[0]) if len(said) == 1 else None
