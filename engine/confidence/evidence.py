"""What speaks for and against a candidate: its gap to the phone loop in each frame, and a few figures for the whole."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.frontend.endpointer import Segment
from engine.frontend.spectrum import DIGITAL_SILENCE, peak_level
from engine.search.decoys import HEAD_START, Decoys
from engine.search.phone_loop import Background, phone_loop
from engine.search.phrases import Candidate
from engine.units.demisyllables import MONOPHONES, SILENT_MONOPHONE
from engine.units.tying import Tying

CLUSTERS = 121  # the loop's 39 phones and silence, by three sizes of gap; and one for speech that the phrase left out
_GAP_SIZES = -2.0, 0.0
_WIDEST_GAP = 10.0
_MOST_LEAD_OVER_SILENCE = 150.0  # log likelihood, which music and clatter seldom reach
_SPEECH_LEAD_OVER_SILENCE, _SPEECH_LEAD_PER_FRAME = 60.0, 3.2
_CLEAR_DECIBELS = 40.0  # over the room, beyond which it makes no difference
_FEW_PHRASES, _MANY_PHRASES = 10, 120  # the fewer there are, the more seldom a foreign word fits one by chance
_POOR_REFERENCE = -1.7  # under this, the decoys are not searched
_USUAL_DECOY_LEAD = 15.0  # which then stands in for their lead


@dataclass(frozen=True, eq=False)
class ScoredSegment:
    segment: Segment
    scores: np.ndarray
    tying: Tying

    @cached_property
    def background(self) -> Background:
        return phone_loop(self.scores)

    def is_surely_speech(self) -> bool:
        """Clatter, animals and music have frames that are taken for speech, but seldom so clearly."""
        leads = (self.background.scores - self.scores[:, -1])[self.background.speech]
        return bool(leads.sum() > max(_SPEECH_LEAD_OVER_SILENCE, _SPEECH_LEAD_PER_FRAME * len(leads)))

    @cached_property
    def best(self) -> np.ndarray:
        """The score of each frame's best tied state."""
        return self.scores[:, :-MONOPHONES].max(axis=1)


class Cues(NamedTuple):
    """Figures for a candidate as a whole. A stored model has weights for the first so many, so new ones go last."""

    reference: float  # the core's plain measure: the path's log likelihood less that of the best states, a frame
    worst_phone: float
    total_shortfall: float
    margin: float
    closeness_of_rival: float
    length: float
    phones: float
    hurried: float
    drawn_out: float
    speech: float
    decoy: float
    decoy_ahead: float
    over_noise: float
    over_background: float
    loud_rest: float  # the network takes softer words of the same talk for silence
    left_out: float
    sureness: float
    own_sureness: float
    few_phrases: float
    share_of_speech: float


@dataclass(frozen=True, eq=False)
class Evidence:
    gaps: np.ndarray  # for each frame of speech: the candidate's score less the loop's
    clusters: np.ndarray
    cues: Cues
    start: int  # the frames of the phrase itself
    end: int

    @property
    def among_many(self) -> bool:
        return not self.cues.few_phrases


def gather(candidate: Candidate, scored: ScoredSegment, decoys: Decoys | None = None) -> Evidence:
    frames, segment, tying = candidate.frames, scored.segment, scored.tying
    scores, loop = scored.scores[frames], scored.background.monophones[frames]
    own, monophones = scores[np.arange(len(scores)), candidate.states], tying.monophone_of[candidate.states]
    said, heard = monophones != SILENT_MONOPHONE, loop != SILENT_MONOPHONE
    counted, left_out = said | heard, heard & ~said
    gaps = np.clip(own - scored.background.scores[frames], -_WIDEST_GAP, _WIDEST_GAP)
    clusters = np.where(left_out, CLUSTERS - 1, loop // 2 * 3 + np.searchsorted(_GAP_SIZES, gaps))
    shortfall = np.maximum(own - scored.best[frames], -2 * _WIDEST_GAP)
    spoken, reference = monophones[said], shortfall[counted].mean()
    phone = np.cumsum((np.diff(spoken, prepend=-1) != 0) & (spoken % 2 == 0)) - 1
    lengths = np.bincount(phone)
    decoy = (
        min(decoys.lead(candidate, scored.scores), 30) if decoys and reference > _POOR_REFERENCE else _USUAL_DECOY_LEAD
    )
    own_peak, room = peak_level(segment.power[frames][said]), segment.noise.mean() + DIGITAL_SILENCE
    rest = np.maximum(segment.power[frames][~said].mean(axis=1) - 2 * room, 0) / own_peak
    spread = np.log(np.exp(scores[said, :-MONOPHONES] - scored.best[frames][said, None]).sum(axis=1))
    cues = Cues(
        reference=reference,
        worst_phone=(np.bincount(phone, shortfall[said]) / lengths).min(),
        total_shortfall=-np.sqrt(-shortfall[counted].sum()),
        margin=np.sqrt(max(candidate.margin, 0)),
        closeness_of_rival=np.exp(-max(candidate.margin, 0) / 4),
        length=np.log(len(spoken)),
        phones=np.log(len(lengths)),
        hurried=float(np.mean(lengths <= 2)),
        drawn_out=max(0, np.log(lengths.max() / 25)),
        speech=np.log(np.clip((own - scores[:, tying.silence])[said].sum(), 10, _MOST_LEAD_OVER_SILENCE)),
        decoy=decoy / HEAD_START,
        decoy_ahead=np.sqrt(max(decoy, 0)),
        over_noise=np.clip(10 * np.log10(own_peak / room) / _CLEAR_DECIBELS, 0, 1),
        over_background=min(segment.over_background / _CLEAR_DECIBELS, 1),
        loud_rest=np.log1p(np.sqrt(rest).clip(0, 1).sum() / 4),
        left_out=np.sqrt(-shortfall[left_out].sum()),
        sureness=-spread.mean(),
        own_sureness=np.exp(shortfall[said] - spread).mean(),
        few_phrases=np.log(_MANY_PHRASES / np.clip(candidate.choices, _FEW_PHRASES, _MANY_PHRASES)),
        share_of_speech=min(len(spoken) / max(scored.background.speech.sum(), 1), 1),
    )
    start, end = candidate.first + np.flatnonzero(said)[[0, -1]]
    return Evidence(gaps[counted], clusters[counted], cues, int(start), int(end) + 1)
