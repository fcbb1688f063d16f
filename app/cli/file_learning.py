"""`recognize --learn`: learning from recordings as the app does from use."""

from collections.abc import Sequence
from pathlib import Path

from app.loop.learning.notes import note_use
from app.store.uses import fit_to_uses, keep_uses
from engine.dictionary.entry import Entry
from engine.recognizer import Recognizer
from engine.storage import RESOURCES
from engine.vocabulary import Utterance
from engine.voice.profile import Profile
from engine.voice.use.collector import UNDO_SECONDS, UseCollector, is_fit_due


class FileLearner:
    def __init__(self, folder: Path, profile: Profile, recognizer: Recognizer, models: Path = RESOURCES) -> None:
        self._folder, self._recognizer, self._models = folder, recognizer, models
        self._collector, self._saved = UseCollector(), profile.usage
        self._file_start = self._now = 0.0

    def begin_file(self) -> None:
        """What one file says neither repeats nor undoes the end of another."""
        self._file_start = self._now = self._now + UNDO_SECONDS + 1

    def hear(self, utterance: Utterance, entries: Sequence[Entry]) -> None:
        self._now = self._file_start + utterance.end
        note_use(self._collector, utterance, entries, self._now)
        if is_fit_due(self._saved + self._collector.usage):
            self._save()

    def finish(self) -> None:
        self.begin_file()
        self._collector.settle(self._now)
        self._save()

    def _save(self) -> None:
        profile = keep_uses(self._folder, *self._collector.hand_over())
        if profile.usage.new_takes and (
            fitted := fit_to_uses(self._folder, self._recognizer.scorer_name, self._models)
        ):
            profile = fitted
            self._recognizer.set_profile(profile)
        self._saved = profile.usage
