"""Estimates the back-off bigram over phone-string words, and builds the graph of their states."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np
from tqdm import tqdm

from engine.readings.lexicon import family_size
from engine.readings.phones import PHONES, Reading
from engine.search.graph import AFTER_PAUSE, AFTER_WORD, HUBS, START, Graph, GraphBuilder
from engine.search.phone_words import PAUSE_WORD, RARE_WORD, WEIGHT_STEP, PhoneWords
from engine.training.data.alignment import spoken_reading, word_spans
from engine.training.data.corpus import Aligned
from engine.units.tying import Tying

# Shares of the unigram mass. People come here with words that no corpus has, so the last two are large.
_HEARD_SHARE, _LEXICON_SHARE, _COMBINATION_SHARE = 0.6, 0.2, 0.2
_FEWEST_USES = {1: 0, 2: 2, 3: 6, 4: 25}  # in the lexicon, for a combination of so many phones to count as English
_FLATTENING = 0.7  # of word counts: "the" is far less likely alone than it is in a book
_DISCOUNT = 0.8
_FAMILY_WEIGHT = 8.0


def build_phone_words(aligned: Aligned, lexicon: Mapping[str, tuple[Reading, ...]], tying: Tying) -> PhoneWords:
    sentences = [[spoken_reading(names[a:b]) for a, b in word_spans(names)] for r, names in aligned if r.weight == 1]
    counts = Counter(word for sentence in sentences for word in sentence)
    heard = _shared_out({word: count**_FLATTENING for word, count in counts.items()}, _HEARD_SHARE)
    combinations = _shared_out(_combinations(readings[0] for readings in lexicon.values()), _COMBINATION_SHARE)
    unigrams = heard + combinations + _shared_out(_lexicon_weights(lexicon), _LEXICON_SHARE)
    labels = {word: label for label, word in enumerate((w for w in counts if counts[w] > 2), RARE_WORD + 1)}

    pairs = Counter(pair for sentence in sentences for pair in pairwise(sentence) if all(w in labels for w in pair))
    back_off, size, bigrams = np.ones(len(labels) + RARE_WORD + 1), len(labels) + RARE_WORD + 1, {}
    shares = {pair: (count - _DISCOUNT) / counts[pair[0]] for pair, count in pairs.items() if count > 1}
    for (word, _), share in shares.items():
        back_off[labels[word]] -= share
    for (word, following), share in shares.items():
        bigrams[labels[word] * size + labels[following]] = np.log(share / unigrams[following] + back_off[labels[word]])
    codes = np.array([0, *sorted(bigrams)])
    graph = _graph(unigrams, labels, {*heard, *combinations}, tying)
    return PhoneWords(graph, np.log(back_off), codes, np.array([bigrams.get(code, 0) for code in codes]))


def _shared_out(weights: Mapping[Reading, float], share: float) -> Counter:
    total = sum(weights.values())
    return Counter({word: share * weight / total for word, weight in weights.items()})


def _combinations(readings: Iterable[Reading]) -> dict[Reading, float]:
    uses = Counter(r[i : i + n] for r in readings for n in _FEWEST_USES for i in range(len(r) - n + 1))
    uses.update((phone,) for phone in PHONES)
    return {part: count for part, count in uses.items() if count >= _FEWEST_USES[len(part)]}


def _lexicon_weights(lexicon: Mapping[str, tuple[Reading, ...]]) -> dict[Reading, float]:
    weights: dict[Reading, float] = defaultdict(float)
    for word, readings in lexicon.items():
        family = family_size(word, lexicon)
        for reading in readings:
            weights[reading] += (1 + _FAMILY_WEIGHT * min(family, 3)) / len(readings)
    return weights


def _graph(
    unigrams: Mapping[Reading, float], labels: Mapping[Reading, int], joining: set[Reading], tying: Tying
) -> Graph:
    """Words in `joining` can run into one another; the rest of the lexicon stands between pauses."""
    builder = GraphBuilder(tying.states)
    log_chances: dict[int, float] = {}
    builder.link((builder.pause((START,), PAUSE_WORD),), AFTER_PAUSE)
    for word in tqdm(sorted(unigrams), "phone-string words", disable=None):
        joins = word in joining
        after_word = (AFTER_WORD,) if joins else ()
        ends = builder.words([[word]], (AFTER_PAUSE,), after_word, labels.get(word, RARE_WORD), joins)
        for nodes, hub in zip(ends, (START, AFTER_WORD), strict=True):
            builder.link(tuple(node for node in nodes if node not in log_chances), hub)
            log_chances.update({node: max(np.log(unigrams[word]), log_chances.get(node, -np.inf)) for node in nodes})
    return _with_look_ahead(builder.build([]), log_chances)


def _with_look_ahead(graph: Graph, log_chances: Mapping[int, float]) -> Graph:
    """Each arc charges the fall in the chance of the best word still within reach, so that the beam can use it."""
    sources = np.repeat(np.arange(len(graph.states)), np.diff(graph.first_arc))
    best = [-np.inf] * len(graph.states)
    for node, log_chance in log_chances.items():
        best[node] = round(log_chance / WEIGHT_STEP) * WEIGHT_STEP
    for source, target in zip(sources[::-1].tolist(), graph.targets[::-1].tolist(), strict=True):
        best[source] = max(best[source], best[target]) if target >= HUBS else best[source]
    reach = np.array([0.0] * (HUBS + 1) + best[HUBS + 1 :])  # the hubs and the pause cost nothing
    own = reach.copy()
    own[list(log_chances)] = np.round(np.array(list(log_chances.values())) / WEIGHT_STEP) * WEIGHT_STEP
    return replace(graph, weights=np.where(graph.targets < HUBS, own[sources], reach[graph.targets]) - reach[sources])
