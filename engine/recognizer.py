"""The streaming recogniser: samples in, utterances out. It serves the microphone, files and benchmarks alike.

The noise and the endpointer follow every frame as it comes. An utterance's frames are scored and searched at its
first short pause, so silence costs nothing, and nor does talk that is too long to be a command.
"""

from collections import OrderedDict
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from heapq import merge
from pathlib import Path

import numpy as np

from engine.confidence.evidence import ScoredSegment
from engine.confidence.model import ConfidenceModel
from engine.frontend import FRAME_SECONDS, HOP
from engine.frontend.echo.canceller import CLEAR_OF_ECHO_DECIBELS, ONLY_ECHO_DECIBELS, EchoCanceller
from engine.frontend.endpointer import Segment
from engine.frontend.warm_up import warm_up_sound
from engine.grammar.elements import Replacements, WordList
from engine.interpretation.end_of_speech import EndOfSpeech
from engine.interpretation.hearing import HeardSegment
from engine.interpretation.held_hiss import HeldHiss
from engine.interpretation.interpreter import Interpreter
from engine.interpretation.objections import Objection
from engine.interpretation.talk import TalkContext
from engine.interpretation.tuning import TUNING
from engine.interpretation.verdict import Judged, Verdict
from engine.scorer.scorers import load_scorer
from engine.search.active_phrases import ActivePhrases
from engine.search.compiler import Compiler
from engine.storage import RESOURCES
from engine.vocabulary import DEFAULT_SCORER, HELD_HISS, DictatedSpeech, Match, Phrase, Utterance
from engine.voice.profile import CONFIDENCE_SHIFT, Profile
from engine.voice.rebuilding import adaptation_for, sound_matcher

_KEPT_PHRASE_SETS = 32


class Recognizer:
    def __init__(
        self,
        phrases: Sequence[Phrase],
        scorer: str = DEFAULT_SCORER,
        profile: Profile | None = None,
        sensitivity: float = 0.5,
        pause: float = 0.3,
        models: Path = RESOURCES,
    ) -> None:
        self.scorer_name = scorer
        self.canceller: EchoCanceller | None = None  # that all the samples come from
        self._models = models
        self.set_profile(profile)
        tying = self._scorer.tying
        self._interpreter = Interpreter(ConfidenceModel.load(models, scorer), tying, sensitivity)
        self._context = TalkContext()
        self._speech = EndOfSpeech(pause, self._judged, self._interpreter.decision, self._context)
        self._compiler = Compiler(tying)
        self._lists: Replacements = {}
        self._prepared_sets: OrderedDict[tuple[Phrase, ...], ActivePhrases] = OrderedDict()
        self._hiss: HeldHiss | None = None
        self._fed = 0
        self.set_phrases(phrases)
        self.reset()

    @property
    def hearing(self) -> bool:
        return self._speech.hearing

    @property
    def hears_only_talk(self) -> bool:
        return self._speech.hears_only_talk

    @property
    def seconds_to_spare(self) -> float:
        """While speech is under way: for how long its next samples can be left waiting, without a later answer."""
        return self._speech.frames_to_spare * FRAME_SECONDS

    @property
    def listens_for_hiss(self) -> bool:
        return self._hiss is not None

    @property
    def is_hissing(self) -> bool:
        return bool(self._hiss and self._hiss.goes_on)

    @property
    def likely_dictation(self) -> DictatedSpeech | None:
        """What will be dictated unless the speaker goes on. It can be written down while the pause runs out."""
        return self._speech.likely_dictation

    @property
    def speech_so_far(self) -> np.ndarray:
        return self._speech.samples_so_far

    @property
    def wanted_lists(self) -> frozenset[str]:
        """The live lists that the speech under way may need, as far as can be told yet."""
        return self._speech.active.always_wanted | self._speech.wanted_lists

    def set_profile(self, profile: Profile | None) -> None:
        name, models = self.scorer_name, self._models
        adaptation = adaptation_for(profile, name, models)
        self._scorer = load_scorer(name, models, adaptation)
        self._is_adapted = bool(adaptation)
        self._confidence_shift = float((adaptation or {}).get(CONFIDENCE_SHIFT, 0))
        self._sounds = sound_matcher(profile, models)

    def prepare(self, phrases: Sequence[Phrase]) -> None:
        """Builds the search for these phrases, so that switching to them is instant. Any thread may call it."""
        self._prepared(tuple(phrases))

    def set_phrases(self, phrases: Sequence[Phrase]) -> None:
        active = self._prepared(tuple(phrases))
        active.replace_lists(self._lists)
        self._speech.listen_for(active)
        wants_hiss = any(phrase.text == HELD_HISS for phrase in phrases)
        self._hiss = (self._hiss or HeldHiss(self._fed)) if wants_hiss else None

    def prepare_list(self, values: WordList) -> None:
        """The slow part of `replace_lists`. Any thread may call it."""
        self._compiler.compiled(values)

    def replace_lists(self, lists: Replacements) -> None:
        """From now on, the slots of each live list take these values. Speech that is under way is kept."""
        if lists != self._lists:
            self._lists = lists
            if self._speech.active.replace_lists(lists):
                self._speech.listen_for(self._speech.active)

    def reset(self) -> None:
        for part in (self._speech, self._scorer, self._context):
            part.reset()
        self._fed = 0
        self._hiss = HeldHiss(0) if self._hiss else None
        self._sentence: tuple[Match, int] | None = None  # and the frame at which its voice ended
        self._open_until = -1  # the frame up to which a count may still begin, for a phrase that was acted on early

    def warm_up(self) -> None:
        whole, plain = self._speech.active, copy(self._speech.active)
        plain.with_any_speech = []  # they take long to build, and use no kernels of their own
        self._speech.listen_for(plain)
        self.reset()
        self.feed(warm_up_sound())
        self.finish()
        self._speech.listen_for(whole)

    def feed(self, samples: np.ndarray) -> list[Utterance]:
        return list(self.feed_lazily(samples))

    def feed_lazily(self, samples: np.ndarray) -> Iterator[Utterance]:
        """Each utterance can be judged again before the next is heard, as it would be live."""
        self._fed += len(samples)
        hisses = self._hiss.feed(samples, self.canceller) if self._hiss else []
        return merge(self._utterances(self._speech.feed(samples)), hisses, key=lambda utterance: utterance.start)

    def finish(self) -> list[Utterance]:
        """Ends the stream, and starts afresh."""
        utterances = list(self._utterances(self._speech.finish()))
        self.reset()
        return utterances

    def _utterances(self, finished: Iterator[tuple[Segment, Verdict]]) -> Iterator[Utterance]:
        for segment, verdict in finished:
            # A click, a door or the talk behind the user is no utterance, unless it comes near a phrase.
            is_noise = verdict.speech < TUNING.fewest_speech_frames / 2 or verdict.circumstances.in_background
            if self._hiss and self._hiss.fills(segment):
                continue
            if not (verdict.is_hopeless and is_noise) and self._over_echo(segment) >= ONLY_ECHO_DECIBELS:
                yield self._conclude(segment, verdict)

    def _judged(self, segment: Segment) -> Verdict:
        active, verdict, over_echo = self._speech.active, Verdict(), self._over_echo(segment)
        if over_echo < ONLY_ECHO_DECIBELS:
            return verdict
        if active.search.phrases or active.with_any_speech:
            scored = ScoredSegment(segment, self._scorer.scores(segment.power, segment.noise), self._scorer.tying)
            verdict = self._interpreter.verdict(scored, active, self._sentence_before(segment))
        circumstances = self._context.circumstances(segment, max(CLEAR_OF_ECHO_DECIBELS - over_echo, 0))
        sound = self._sounds.match(segment, active.sounds) if self._sounds else None
        if sound and sound.log_odds > verdict.least_log_odds:
            verdict = Verdict((Judged(f"<{sound.name}>", None, segment.span, sound.log_odds),), speech=sound.speech)
        elif not circumstances.after_talk:
            shift = self._confidence_shift
            if self._is_adapted and not circumstances.in_a_run:  # nothing shows yet that it is the user who speaks
                shift = -TUNING.fitted_outside_run_penalty_log_odds
            circumstances = replace(circumstances, penalty=circumstances.penalty - shift)
        return replace(verdict, circumstances=circumstances)

    def _over_echo(self, segment: Segment) -> float:
        if not self.canceller:
            return np.inf
        return self.canceller.decibels_over_echo(self._fed - segment.began * HOP, self._fed - segment.ended * HOP)

    def _conclude(self, segment: Segment, verdict: Verdict) -> Utterance:
        if verdict.speech >= TUNING.fewest_speech_frames and not verdict.circumstances.in_background:
            self._scorer.remember()
        begun = self.likely_dictation if verdict.dictated else None
        circumstances = replace(verdict.circumstances, resumes_talk=self._context.resumes_talk(segment))
        heard = HeardSegment(
            segment=segment,
            samples=begun.samples if begun else segment.samples.copy(),
            verdict=replace(verdict, circumstances=circumstances),
            active=copy(self._speech.active),
            interpreter=self._interpreter,
            context=self._context,
            is_adapted=self._is_adapted,
            may_be_a_count=segment.began <= self._open_until,
            sentence=self._sentence_before(segment),
        )
        self._context.note(segment, verdict, rejected=heard.objection not in (None, Objection.LONE_COUNT))
        last = verdict.phrases[-1].match if verdict.phrases and not heard.objection else None
        self._open_until, self._sentence = -1, None
        if last and last.phrase.chains:
            self._open_until = verdict.voice_end + self._speech.pause + TUNING.patience_frames
        if last and last.phrase.is_prose and not self._speech.active.dictates:
            self._sentence = last, verdict.voice_end
        return heard.utterance()

    def _sentence_before(self, segment: Segment) -> Match | None:
        if not self._sentence:
            return None
        sentence, voice_end = self._sentence
        return sentence if segment.began - voice_end < TUNING.sentence_goes_on_within_frames else None

    def _prepared(self, phrases: tuple[Phrase, ...]) -> ActivePhrases:
        """Each step here is atomic, and two threads at worst compile the same set twice."""
        active = self._prepared_sets.pop(phrases, None) or ActivePhrases(phrases, self._compiler)
        self._prepared_sets[phrases] = active
        if len(self._prepared_sets) > _KEPT_PHRASE_SETS:
            self._prepared_sets.popitem(last=False)
        return active
