"""The stages from a corpus to the models. Each leaves a checkpoint, so a run that was stopped carries on."""

import importlib.util
import zlib
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from engine.confidence.model import save_confidence
from engine.errors import DemivoxError
from engine.readings.lexicon import Lexicon
from engine.readings.phones import Reading
from engine.scorer.network import FILE_NAME as NETWORK_FILE
from engine.scorer.scorers import NeuralScorer, load_neural_scorer, load_scorer
from engine.search.decoys import Decoys, word_codes
from engine.storage import load_arrays, save_arrays, write_atomically
from engine.training import STAGES
from engine.training.calibration.fitting import fit_confidence
from engine.training.calibration.outcomes import OutcomeCollector, Outcomes
from engine.training.calibration.scenes import SceneMaker
from engine.training.calibration.trials import DictionaryMaker
from engine.training.data.corpus import Aligned, ReadAudio, load_corpus
from engine.training.data.realignment import realign
from engine.training.gaussian.bootstrap import bootstrap
from engine.training.gaussian.frames import training_frames
from engine.training.gaussian.models import finished, flat_model, tree_model
from engine.training.phone_words import build_phone_words, family_size
from engine.training.workers import in_parallel
from engine.units.tying import Tying
from engine.vocabulary import SCORERS

_ROUNDS_OF_PATTERNS = 2
_ROUNDS_OF_LONE_WORDS = 2  # more, in other rooms: they are the most like commands
_SMALL_DICTIONARIES = 10, 40  # phrases
_VERSION = 1
_FIRST, _SECOND = "alignments.npz", "realigned.npz"  # by the Gaussians, and by the network


class Training:
    def __init__(
        self,
        table: Path,
        models: Path,
        work: Path,
        seed: int,
        steps: int,
        tell: Callable[[str], None],
        read_audio: ReadAudio,
        start: Path | None = None,
    ) -> None:
        """`start` holds models to go on from, in place of a flat start."""
        self._start = load_neural_scorer(start) if start else None
        self._corpus = load_corpus(table, work / "audio", read_audio)
        self._models, self._seed, self._steps, self._tell = models, seed, steps, tell
        # Checkpoints belong to one corpus, one seed, one start and one destination.
        run = f"{seed} {models.resolve()}" + (f" {start.resolve()}" if start else "")
        self._work = work / f"{zlib.crc32(table.read_bytes() + run.encode()):08x}"
        held_out = sum(recording.held_out for recording in self._corpus.recordings)
        if not 0 < held_out < len(self._corpus.recordings):
            raise DemivoxError(f"{table}: too few recordings to keep some back for calibration")

    def run(self, stages: Sequence[str]) -> None:
        if "network" in stages and not importlib.util.find_spec("torch"):
            raise DemivoxError("the network needs PyTorch (`pip install torch`); or leave it out with --stages")
        work = dict(zip(STAGES, (self._gaussians, self._network, self._phones, self._confidence), strict=True))
        for stage in (stage for stage in work if stage in stages):
            done = self._work / f"{stage}.done"
            if done.exists():
                self._tell(f"{stage}: already done; delete {done} to do it again")
                continue
            self._tell(f"{stage}: starting")
            work[stage]()
            (self._work / "confidence.done").unlink(missing_ok=True)  # it depends on every other model
            write_atomically(done, b"")

    def _rng(self, purpose: str) -> np.random.Generator:
        return np.random.default_rng([self._seed, zlib.crc32(purpose.encode())])

    def _save_alignment(self, name: str, tying: Tying, found: Sequence[np.ndarray | None]) -> None:
        lengths = [0 if names is None else len(names) for names in found]
        names = np.concatenate([names for names in found if names is not None])
        save_arrays(self._work / name, _VERSION, {"leaves": tying.leaves, "lengths": lengths, "names": names})

    def _alignment(self, name: str = _FIRST) -> tuple[Tying, Aligned]:
        if self._start:
            name = _SECOND
            if not (self._work / name).exists():
                self._save_alignment(name, self._start.tying, realign(self._corpus.recordings, self._start))
        elif not (self._work / _FIRST).exists():
            self._save_alignment(_FIRST, *bootstrap(self._corpus.recordings, self._rng("flat start")))
        stored = load_arrays(self._work / (name if (self._work / name).exists() else _FIRST), _VERSION)
        pairs = zip(self._corpus.recordings, np.split(stored["names"], np.cumsum(stored["lengths"])[:-1]), strict=True)
        return Tying(stored["leaves"]), [(recording, names) for recording, names in pairs if len(names)]

    def _gaussians(self) -> None:
        (tying, aligned), rng = self._alignment(), self._rng("gaussians")
        frames = training_frames(self._corpus, _trained_on(aligned), tying, rng)
        flat = flat_model(frames, tying, rng)
        finished(tree_model(flat, frames), frames, rng).save(self._models, "tree")
        finished(flat, frames, rng).save(self._models, "flat")

    def _network(self) -> None:
        from engine.training.neural.network import train_network

        (tying, aligned), start = self._alignment(), self._start.network if self._start else None
        train = partial(train_network, self._corpus, steps=self._steps, work=self._work, seed=self._seed, start=start)
        if not (self._work / _SECOND).exists():
            early = train(_trained_on(aligned), tying, until=self._steps // 3)
            self._save_alignment(_SECOND, tying, realign(self._corpus.recordings, NeuralScorer(early, tying)))
        _, aligned = self._alignment(_SECOND)
        train(_trained_on(aligned), tying, until=self._steps).save(self._models)

    def _phones(self) -> None:
        tying, aligned = self._alignment()
        build_phone_words(_trained_on(aligned), dict(Lexicon.load().items()), tying).save(self._models)

    def _confidence(self) -> None:
        lexicon = dict(Lexicon.load().items())
        everyday = {word for recording in self._corpus.recordings for word in recording.words}
        codes = word_codes(
            (reading for readings in lexicon.values() for reading in readings),
            (
                r
                for word, readings in lexicon.items()
                if word in everyday or family_size(word, lexicon)
                for r in readings
            ),
        )
        names = [name for name in SCORERS if name != "neural" or (self._models / NETWORK_FILE).exists()]
        found = in_parallel(partial(self._outcomes, lexicon, codes), names, "calibrating")
        save_confidence(
            self._models, {name: fit_confidence(own, codes) for name, own in zip(names, found, strict=True)}
        )

    def _outcomes(self, lexicon: Mapping[str, tuple[Reading, ...]], codes: np.ndarray, name: str) -> Outcomes:
        rng, scorer = self._rng("confidence"), load_scorer(name, self._models)
        scenes = SceneMaker(self._corpus, [pair for pair in self._alignment(_SECOND)[1] if pair[0].held_out], rng)
        dictionaries = DictionaryMaker(self._corpus, lexicon, rng)
        collector = OutcomeCollector(scorer, Decoys(codes, scorer.tying), scenes, dictionaries, rng)
        commands, sentences = scenes.commands(), scenes.sentences()
        collector.try_phrases(commands)
        for _ in range(_ROUNDS_OF_LONE_WORDS):
            collector.try_phrases([run for run in scenes.commands() if run.is_whole])
        for part, size in enumerate(_SMALL_DICTIONARIES):
            collector.try_phrases(scenes.commands()[part :: len(_SMALL_DICTIONARIES)], size)
        collector.try_phrases(scenes.chains())
        collector.try_phrases(scenes.chains()[::2], _SMALL_DICTIONARIES[-1])
        collector.try_talk(sentences[::2], commands, chains=False)
        collector.try_talk(sentences[1::8], commands, chains=True)
        for _ in range(_ROUNDS_OF_PATTERNS):
            collector.try_patterns(scenes.clauses(), commands)
        if name == "neural":
            collector.try_keywords(sentences)
            collector.try_keywords(commands)
        return collector.outcomes


def _trained_on(aligned: Aligned) -> Aligned:
    return [(recording, names) for recording, names in aligned if not recording.held_out]
