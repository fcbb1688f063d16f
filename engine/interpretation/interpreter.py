"""From the scores of an utterance to a verdict: what was said, how surely, and whether more of it may come.

The dictionaries' own words are tried first, then the names on the screen, and last the patterns that take any speech.
So no name and no dictation can take a phrase over.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.confidence.evidence import ScoredSegment
from engine.frontend import FRAME_SECONDS
from engine.grammar.elements import Element
from engine.grammar.live_lists import ANY_SPEECH, is_dictated, is_live, name_lists_in
from engine.interpretation.decision import Decision
from engine.interpretation.formatter_chains import FEWEST_FREE_FRAMES, formatter_chain, with_any_speech
from engine.interpretation.judge import Judge
from engine.interpretation.left_out import frames_left_out
from engine.interpretation.verdict import HOPELESS, Judged, Verdict
from engine.search.active_phrases import ActivePhrases
from engine.search.phrases import Candidate, Found, PhraseSearch, closed_by_silence
from engine.vocabulary import Match

_POOR_BEGINNING = -2.2  # the log likelihood that a frame lacks, under which the words were not those at all
_POOR_OWN_WORDS = -3.5  # the same for the words of a pattern that takes any speech, which may eat into them
_FEWEST_FRAMES_OF_TALK = 60
_CLEARLY_UNFINISHED = 10.0
_HESITATION, _END_OF_SENTENCE = 1.2, 0.5  # seconds
# The longer a sentence that could go on, the likelier a breath before the rest: seconds of speech, and of waiting.
_BREATH = (0.8, 2.8), (0.3, 0.8)
_CLEARLY_A_NAME = 30.0  # the lead that it takes over a phrase that would be acted on
_NEAR_MISS = -2.0  # log odds
_ANY_SPEECH_COST = 0.3  # a frame
_COSTS_IN_A_CHAIN = 1.5, 0.6  # the dearer, the more readily a command ends the dictated words
_COMMAND_IN_DICTATION = 1.0  # the log odds that it takes beyond the threshold, where all other speech is typed
_NAME_IN_DICTATION = 2.0  # a sentence may well hold words of the text. If it was a command, the transcript shows it.
_CERTAIN = 6.0
_WORTH_READING = -3.0  # the log odds of a pattern's own words from which its names are asked for


class _OpenEnded(NamedTuple):
    """A pattern whose own words were heard, with any speech in its slot."""

    search: PhraseSearch
    own_frames: int
    log_odds: float
    found: Candidate
    free: Candidate
    has_speech: bool  # in that slot
    lacks_names: bool

    @property
    def element(self) -> Element:
        return self.search.phrases[0].element

    @property
    def is_prose(self) -> bool:
        return self.search.phrases[0].is_prose

    @property
    def is_dictation(self) -> bool:
        return is_dictated(self.element) and not self.lacks_names


class Interpreter:
    def __init__(self, judge: Judge, decision: Decision) -> None:
        self._judge = judge
        self.decision = decision

    def verdict(self, scored: ScoredSegment, active: ActivePhrases, sentence: Match | None = None) -> Verdict:
        """`sentence` was dictated a breath ago. Speech that is no command is then more of it."""
        dictates = active.dictates or sentence is not None
        is_talk = partial(_is_talk, scored)
        found = active.search.find(scored.scores, is_talk)
        verdict = self._verdict(found, active.search, scored)
        if active.with_names:
            named = active.with_names.find(scored.scores, is_talk)
            is_taken = self.decision.lead(verdict) >= 0 and named.score - found.score < _CLEARLY_A_NAME
            has_name = any(each.match and is_live(each.match.phrase.element) for each in named.candidates)
            if not is_taken and (has_name or named.unfinished is not None):
                verdict = self._verdict(named, active.with_names, scored)
        if self._is_command(verdict, active):
            return replace(verdict, scored=scored)
        if chain := self._formatter_chain(active, scored):
            return replace(chain, wanted_lists=active.always_wanted, scored=scored)
        is_near = dictates and len(verdict.phrases) == 1 and verdict.least_log_odds > _NEAR_MISS
        near_command = verdict.phrases[0].match if is_near else None
        open_ended = self._open_ended(active.with_any_speech, scored)
        wanted = active.always_wanted.union(*(name_lists_in(each.element) for each in open_ended))
        open_ended = [self._with_names(each, active, scored) for each in open_ended]
        sure = [each for each in open_ended if each.log_odds >= self.decision.threshold]
        is_bare = any(each.is_prose and not each.has_speech for each in sure)
        sure = [each for each in sure if each.has_speech and (each.is_dictation or not dictates)]
        if sure:  # the one whose own words explain the most
            best = max(sure, key=lambda each: (each.own_frames, each.log_odds))
            has_names = name_lists_in(best.element) <= {listed.name for listed in active.lists}
            # With its names, it may be the beginning of a long one. Without them, it only seems to break off.
            may_go_on = verdict.wait and has_names
            if best.is_dictation or not (may_go_on or verdict.least_log_odds > _NEAR_MISS):
                verdict = _free_verdict(best, scored, waits=best.is_dictation or not has_names)
        elif sentence and scored.is_surely_speech():
            verdict = _rest_of(sentence, scored)
        if is_bare and not active.dictates:  # "say", and a moment's thought
            verdict = replace(
                verdict, wait=_of_speech(scored, _HESITATION).wait, voice_end=_of_speech(scored, 0).voice_end
            )
        return replace(verdict, near_command=near_command, wanted_lists=wanted, scored=scored)

    def _is_command(self, verdict: Verdict, active: ActivePhrases) -> bool:
        if not active.dictates:
            return self.decision.lead(verdict) >= 0
        said = [each.match.phrase for each in verdict.phrases if each.match and not each.match.phrase.follows]
        if len(said) != 1:
            return False
        needed = _NAME_IN_DICTATION if is_live(said[0].element) else _COMMAND_IN_DICTATION
        return self.decision.lead(verdict) >= (0 if said[0].serves_dictation else needed)

    def _formatter_chain(self, active: ActivePhrases, scored: ScoredSegment) -> Verdict | None:
        search = active.chains_with_formatters()
        if not search or active.dictates or not scored.is_surely_speech():
            return None
        for cost in _COSTS_IN_A_CHAIN:
            if not (phrases := formatter_chain(search, scored, self._judge, cost)):
                return None
            verdict = replace(_of_speech(scored, _END_OF_SENTENCE if phrases[-1].dictated else 0), phrases=phrases)
            # Where nothing fits at all, the last word of the identifier was taken for a command.
            if verdict.least_log_odds > _NEAR_MISS:
                return verdict
        return None

    def _with_names(self, found: _OpenEnded, active: ActivePhrases, scored: ScoredSegment) -> _OpenEnded:
        """Where a pattern has both names and dictated words, as "replace X with Y" has."""
        if found.lacks_names and is_dictated(found.element) and (search := active.dictated_with_names(found.search)):
            for named in self._open_ended([search], scored):
                if named.log_odds >= self.decision.threshold and named.has_speech:
                    return named._replace(lacks_names=False)
            # The dictation engine has the sentence to go by, and may yet find the names. In dictation it always tries.
            return found._replace(lacks_names=active.dictates)
        return found

    def _verdict(self, found: Found, search: PhraseSearch, scored: ScoredSegment) -> Verdict:
        breaks_off = _breaks_off(found, scored)
        if not found.candidates and not breaks_off:
            return Verdict()
        phrases, doubt = self._judge.judge(found.candidates, scored)
        wait = 0.0
        if breaks_off:
            wait = _HESITATION
        elif doubt.log_odds > HOPELESS and (last := phrases[-1]).match and search.goes_on(last.match):
            wait = float(np.interp((last.span[1] - last.span[0]) * FRAME_SECONDS, *_BREATH))
        return replace(
            _of_speech(scored, wait),
            phrases=phrases,
            margin=min((candidate.margin for candidate in found.candidates), default=0.0),
            unclear=doubt.words,
            left_out=frames_left_out(found.candidates, scored),
            unfinished=breaks_off and found.unfinished_lead > _CLEARLY_UNFINISHED,
        )

    def _open_ended(self, searches: Sequence[PhraseSearch], scored: ScoredSegment) -> list[_OpenEnded]:
        """Only the patterns' own words are judged."""
        if not searches or not scored.is_surely_speech():
            return []
        extended = with_any_speech(scored, _ANY_SPEECH_COST)
        closed = closed_by_silence(extended, scored.tying.silence)
        choices = []
        for search in (each for each in searches if _has_own_words(each.best_states(closed), scored)):
            for found in search.candidates(extended):
                free = [part for part in found.parts if part.phrase.words == (ANY_SPEECH,)] or [found]
                own = self._judge.evidence([part for part in found.parts if part not in free], scored)
                odds = min(self._judge.log_odds_of_parts(own)) if own else _CERTAIN
                if odds > _WORTH_READING:
                    frames = sum(len(each.gaps) for each in own)
                    has_speech = scored.background.speech[free[0].frames].sum() >= FEWEST_FREE_FRAMES
                    lacks_names = bool(name_lists_in(search.phrases[0].element))
                    choices.append(_OpenEnded(search, frames, odds, found, free[0], has_speech, lacks_names))
        return choices


def _free_verdict(best: _OpenEnded, scored: ScoredSegment, *, waits: bool) -> Verdict:
    """A name that is not on the screen fits such a pattern too. Until the names are read, it may be half of one."""
    dictated = best.is_dictation
    speech = np.flatnonzero(scored.background.speech)
    span = int(speech[0]), int(speech[-1]) + 1
    return replace(
        _of_speech(scored, _END_OF_SENTENCE if waits else 0),
        phrases=(Judged(best.found.phrase.text, best.found.match, span, best.log_odds),),
        dictated=(best.free.frames.start, best.free.frames.stop) if dictated else None,
        unknown_name=not dictated,
    )


def _rest_of(sentence: Match, scored: ScoredSegment) -> Verdict:
    speech = np.flatnonzero(scored.background.speech)
    said = Judged(sentence.said.text, sentence, (int(speech[0]), int(speech[-1]) + 1), _CERTAIN)
    dictated = 0, len(scored.scores)
    return replace(_of_speech(scored, _END_OF_SENTENCE), phrases=(said,), dictated=dictated, carries_on=True)


def _of_speech(scored: ScoredSegment, wait: float) -> Verdict:
    speech = np.flatnonzero(scored.background.speech)
    voice_end = scored.segment.first + int(speech.max(initial=0)) + 1
    return Verdict(speech=len(speech), voice_end=voice_end, wait=round(wait / FRAME_SECONDS))


def _breaks_off(found: Found, scored: ScoredSegment) -> bool:
    return found.unfinished is not None and bool(_shortfalls(found.unfinished, scored).mean() > _POOR_BEGINNING)


def _is_talk(scored: ScoredSegment, states: np.ndarray) -> bool:
    """The path's words must fit poorly themselves. A command over another talker also leaves much speech out."""
    shortfalls = _shortfalls(states, scored)
    if len(shortfalls) < _FEWEST_FRAMES_OF_TALK or shortfalls.mean() >= _POOR_BEGINNING:
        return False
    return _mean_shortfall_of_words(states, scored) < _POOR_BEGINNING


def _shortfalls(states: np.ndarray, scored: ScoredSegment) -> np.ndarray:
    """What the path lacks against the best state, in each frame that either takes for speech."""
    shortfalls = scored.scores[np.arange(len(states)), states] - scored.best
    return shortfalls[(states != scored.tying.silence) | scored.background.speech]


def _has_own_words(states: np.ndarray | None, scored: ScoredSegment) -> bool:
    """Whether they fit well enough to be worth judging. A line that is any speech alone has none to fit."""
    return states is not None and _mean_shortfall_of_words(states, scored) > _POOR_OWN_WORDS


def _mean_shortfall_of_words(states: np.ndarray, scored: ScoredSegment) -> float:
    frames = np.flatnonzero(states < scored.tying.silence)
    shortfalls = scored.scores[frames, states[frames]] - scored.best[frames]
    return float(shortfalls.mean()) if len(frames) else 0.0
