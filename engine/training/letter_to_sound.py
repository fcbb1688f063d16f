"""Trains the letter-to-sound model: aligns letters with phones, then counts graphone n-grams (Kneser-Ney)."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from engine.readings.letter_to_sound import BITS, BOUNDARY, ORDER, LetterToSound, mask, quantise
from engine.readings.phones import PHONES, Reading

_LETTERS = "abcdefghijklmnopqrstuvwxyz'"
_CHUNKS = ("", *PHONES, *(f"{first} {second}" for first in PHONES for second in PHONES))  # what one letter may say
_ROUNDS = 5
_RAREST_GRAPHONE = 8  # rarer pairs come from abbreviations and slips
_PRUNED_FROM = 5  # n-grams this long are kept only if seen twice
_DISCOUNTS = np.array([0, 0.8, 1.2, 1.5])  # for counts of 1, 2 and more

Group = tuple[np.ndarray, np.ndarray]  # the letters and phones of words that agree in both lengths


def train_letter_to_sound(readings: Mapping[str, Sequence[Reading]]) -> LetterToSound:
    groups = _group(readings)
    scores = _first_scores(groups)
    for _ in range(_ROUNDS):
        aligned = [_align(group, scores) for group in groups]
        counts = np.bincount(np.concatenate([pairs.ravel() for pairs in aligned]), minlength=scores.size)
        table = counts.reshape(scores.shape) + 0.01
        scores = np.log(table / table.sum(axis=1, keepdims=True))
    first = BOUNDARY + 1
    commonest = np.argsort(-counts, kind="stable")[: (1 << BITS) - first]
    kept = commonest[counts[commonest] >= _RAREST_GRAPHONE]
    numbers = np.zeros(scores.size, np.int64)
    numbers[kept] = first + np.arange(len(kept))
    names = [f"{_LETTERS[pair // len(_CHUNKS)]} {_CHUNKS[pair % len(_CHUNKS)]}".strip() for pair in kept]
    words = [numbers[pairs][numbers[pairs].all(axis=1), ::-1] for pairs in aligned]
    return LetterToSound((*[""] * first, *names), *_estimate(np.concatenate([_ngrams(group) for group in words])))


def _group(readings: Mapping[str, Sequence[Reading]]) -> list[Group]:
    by_shape = defaultdict(list)
    for word, ways in readings.items():
        for reading in ways:
            if re.fullmatch(f"[{_LETTERS}]{{2,}}", word) and len(reading) <= len(word) + 2:
                pair = [_LETTERS.index(letter) for letter in word], [PHONES.index(phone) for phone in reading]
                by_shape[len(word), len(reading)].append(pair)
    return [(np.array([p[0] for p in pairs]), np.array([p[1] for p in pairs])) for pairs in by_shape.values()]


def _first_scores(groups: list[Group]) -> np.ndarray:
    """Words with as many phones as letters mostly pair them off in order, which is enough to start from."""
    counts = np.full((len(_LETTERS), len(PHONES)), 0.1)
    for letters, phones in groups:
        if letters.shape == phones.shape:
            np.add.at(counts, (letters, phones), 1)
    single = counts / counts.sum(axis=1, keepdims=True)
    double = 0.01 * (single[:, :, None] + single[:, None, :]).reshape(len(_LETTERS), -1)
    return np.log(np.column_stack([np.full(len(_LETTERS), 0.1), single, double]))


def _align(group: Group, scores: np.ndarray) -> np.ndarray:
    """Viterbi over a whole group at once. Gives each letter's place in the flattened `scores`."""
    letters, phones = group
    words, length = phones.shape
    chunks = np.zeros((3, words, length + 1), int)  # [n, word, end]: the n phones before `end`
    chunks[1, :, 1:] = 1 + phones
    chunks[2, :, 2:] = 1 + len(PHONES) * (1 + phones[:, :-1]) + phones[:, 1:]
    best = np.full((words, length + 1), -np.inf)
    best[:, 0] = 0
    steps = []
    for column in letters.T:
        options = np.full(chunks.shape, -np.inf)
        for taken in range(3):
            options[taken, :, taken:] = best[:, : length + 1 - taken]
        options += scores[column[:, None], chunks]
        steps.append(options.round(6).argmax(axis=0))  # rounded, so that "ll" always ties the same way
        best = options.max(axis=0)
    rows, ends = np.arange(words), np.full(words, length)
    pairs = letters * len(_CHUNKS)
    for place in reversed(range(letters.shape[1])):
        step = steps[place][rows, ends]
        pairs[:, place] += chunks[step, rows, ends]
        ends = ends - step
    return pairs


def _ngrams(words: np.ndarray) -> np.ndarray:
    padded = np.pad(words, ((0, 0), (ORDER - 1, 1)), constant_values=BOUNDARY)
    windows = np.lib.stride_tricks.sliding_window_view(padded, ORDER, axis=1)
    return (windows @ (1 << BITS * np.arange(ORDER)[::-1])).ravel()


def _estimate(ngrams: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The keys, shares and rests of a LetterToSound."""
    levels = []
    keys, counts = np.unique(ngrams, return_counts=True)
    for length in range(ORDER, 0, -1):
        seen = np.unique(ngrams & mask(length), return_counts=True)[1]
        near_start = (keys >> BITS * (length - 1) == BOUNDARY) & (length > 1)  # only ever has one predecessor
        counts = np.where(near_start, seen, counts)
        contexts, context_of = np.unique(keys >> BITS, return_inverse=True)
        shares = (counts - _DISCOUNTS[np.minimum(counts, 3)]) / np.bincount(context_of, counts)[context_of]
        kept = (seen > 1) | (length < _PRUNED_FROM)
        rests = 1 - np.bincount(context_of, shares * kept)
        levels.append((keys[kept], shares[kept], contexts[rests < 1], rests[rests < 1]))
        keys, counts = np.unique(keys & mask(length - 1), return_counts=True)
    share_keys, shares, rest_keys, rests = map(np.concatenate, zip(*levels, strict=True))
    keys = np.union1d(share_keys, rest_keys)
    all_shares, all_rests = np.zeros(len(keys)), np.ones(len(keys))
    all_shares[np.searchsorted(keys, share_keys)] = shares
    all_rests[np.searchsorted(keys, rest_keys)] = rests
    return keys, quantise(all_shares), quantise(all_rests)
