"""Ties demisyllable states with phonetic decision trees."""

import heapq

import numpy as np

from engine.units.demisyllables import (
    NEIGHBOURS,
    OTHER_WORD,
    PAUSE,
    PHONE_INDEX,
    SILENCE_NAME,
    SILENT_MONOPHONE,
    STATE_SHAPE,
    Kind,
)
from engine.units.tying import NAMES_PER_MONOPHONE, Tying

_CLASSES = (
    "AA AE AH AO AW AY EH ER EY IH IY OW OY UH UW,IY IH EY EH AE,IY IH EY Y,IY EY AY OY Y,IY Y,IH AH,UW UH OW AO,"
    "UW OW AW W,UW UH W,AA AO AW AY AH,AA AO,AE AW EH,AO OW OY,AA AY,EH EY,ER R,L W,L OW AO W,L R W Y,L R W Y ER,"
    "M N NG,N NG,M N,P B T D K G,P T K,B D G,P B M,P B M F V,P B M F V W,F V,TH DH,T D N,T D,T D N S Z,"
    "T D N S Z TH DH,S Z,SH ZH CH JH,SH ZH CH JH Y,CH JH,S Z SH ZH CH JH,K G NG,K G,F TH S SH HH,V DH Z ZH,"
    "P T K F TH S SH CH HH,B D G V DH Z ZH JH,F V TH DH S Z SH ZH,AA AE AH AO AW AY EH ER EY IH IY OW OY UH UW L R W Y"
)
_FEWEST_FRAMES = 250
_EDGE_WEIGHT = 3.0  # commands stand between pauses far more often than the words of a book do


def _questions() -> np.ndarray:
    """The answers to each question, for every (kind, left, right)."""
    sets = [[PHONE_INDEX[phone] for phone in members.split()] for members in _CLASSES.split(",")]
    sets += [[neighbour] for neighbour in range(NEIGHBOURS)] + [[PAUSE, OTHER_WORD]]
    kind, left, right = np.indices(STATE_SHAPE[2:]).reshape(3, -1)
    return np.stack([np.isin(side, members) for side in (left, right) for members in sets] + [kind == k for k in Kind])


def _log_likelihood(sums: np.ndarray) -> np.ndarray:
    """Of frames under their own Gaussian, from rows of (Σx, Σx², count)."""
    size, count = sums.shape[-1] // 2, np.maximum(sums[..., -1:], 1e-3)
    variances = np.maximum(sums[..., size:-1] / count - (sums[..., :size] / count) ** 2, 1e-3)
    return -0.5 * count[..., 0] * np.log(variances).sum(axis=-1)


def tie_states(frames: np.ndarray, names: np.ndarray, count: int) -> Tying:
    """Splits whichever leaf of any tree gains most, until there are `count` states."""
    columns = [
        np.bincount(names, frames[:, d] ** power, SILENCE_NAME + 1) for power in (1, 2) for d in range(frames.shape[1])
    ]
    sums = np.stack([*columns, np.bincount(names, minlength=SILENCE_NAME + 1)], axis=1)[:-1].reshape(*STATE_SHAPE, -1)
    sums[:, :, :, PAUSE] *= _EDGE_WEIGHT
    sums[:, :, :, :, PAUSE] *= _EDGE_WEIGHT
    sums, questions = sums.reshape(SILENT_MONOPHONE, NAMES_PER_MONOPHONE, -1), _questions()
    leaves = np.zeros((SILENT_MONOPHONE, NAMES_PER_MONOPHONE), np.uint8)
    splits: list[tuple[float, int, int, int]] = []

    def offer_split(tree: int, leaf: int) -> None:
        seen = np.flatnonzero((leaves[tree] == leaf) & (sums[tree, :, -1] > 0))
        whole, yes = sums[tree, seen].sum(axis=0), questions[:, seen] @ sums[tree, seen]
        gains = _log_likelihood(yes) + _log_likelihood(whole - yes) - _log_likelihood(whole)
        gains[np.minimum(yes[:, -1], whole[-1] - yes[:, -1]) < _FEWEST_FRAMES] = 0
        if gains.max() > 0:
            # The root evens things out: else "the", "and" and "of" would take most of the states.
            heapq.heappush(splits, (-gains.max() / whole[-1] ** 0.3, tree, leaf, int(gains.argmax())))

    for tree in range(SILENT_MONOPHONE):
        offer_split(tree, 0)
    for _ in range(count - SILENT_MONOPHONE - 1):
        if splits:
            _, tree, leaf, question = heapq.heappop(splits)
            new = int(leaves[tree].max()) + 1
            leaves[tree, (leaves[tree] == leaf) & questions[question]] = new
            offer_split(tree, leaf)
            offer_split(tree, new)
    return Tying(leaves.ravel())
