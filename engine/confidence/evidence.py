"""What speaks for and against a candidate: its gap to the phone loop in each frame, and a few figures for the whole."""

from dataclasses import dataclass

import numpy as np

from engine.search.phone_loop import Background
from engine.search.phrases import Candidate
from engine.units.demisyllables import MONOPHONES, SILENT_MONOPHONE
from engine.units.tying import Tying

CLUSTERS = 121  # the loop's 39 phones and silence, by three sizes of gap; and one for speech that the phrase left out
CUES = ("reference", "worst phone", "total", "margin", "doubt", "length", "phones", "hurried", "drawn out", "speech")
_GAP_SIZES = -2.0, 0.0
_WIDEST_GAP = 10.0
_SURELY_SPEECH = 150.0  # a lead over silence that music and clatter seldom reach


@dataclass(frozen=True, eq=False)
class Evidence:
    gaps: np.ndarray  # for each frame of speech: the candidate's score less the loop's
    clusters: np.ndarray
    cues: np.ndarray  # in the order of CUES
    start: int  # the frames of the phrase itself
    end: int

    @property
    def reference(self) -> float:
        """The core's plain measure: the path's log likelihood less that of the best state of each frame, a frame."""
        return float(self.cues[0])

    @property
    def is_speech(self) -> bool:
        return bool(self.cues[-1] > np.log(_SURELY_SPEECH - 1))


def gather(candidate: Candidate, scores: np.ndarray, background: Background, tying: Tying) -> Evidence:
    scores, loop = scores[candidate.frames], background.monophones[candidate.frames]
    own, monophones = scores[np.arange(len(scores)), candidate.states], tying.monophone_of[candidate.states]
    said, heard = monophones != SILENT_MONOPHONE, loop != SILENT_MONOPHONE
    counted, left_out = said | heard, heard & ~said
    gaps = np.clip(own - background.scores[candidate.frames], -_WIDEST_GAP, _WIDEST_GAP)
    clusters = np.where(left_out, CLUSTERS - 1, loop // 2 * 3 + np.searchsorted(_GAP_SIZES, gaps))
    shortfall = np.maximum(own - scores[:, :-MONOPHONES].max(axis=1), -2 * _WIDEST_GAP)
    spoken = monophones[said]
    phone = np.cumsum((np.diff(spoken, prepend=-1) != 0) & (spoken % 2 == 0)) - 1
    lengths = np.bincount(phone)
    cues = (
        shortfall[counted].mean(),
        (np.bincount(phone, shortfall[said]) / lengths).min(),
        -np.sqrt(-shortfall[counted].sum()),
        np.sqrt(max(candidate.margin, 0)),
        np.exp(-max(candidate.margin, 0) / 4),
        np.log(len(spoken)),
        np.log(len(lengths)),
        np.mean(lengths <= 2),
        max(0, np.log(lengths.max() / 25)),
        np.log(np.clip((own - scores[:, tying.silence])[said].sum(), 10, _SURELY_SPEECH)),
    )
    start, end = candidate.first + np.flatnonzero(said)[[0, -1]]
    return Evidence(gaps[counted], clusters[counted], np.array(cues), int(start), int(end) + 1)
