"""The stages from a corpus to the models. Each leaves a checkpoint, so a run that was stopped carries on."""

import importlib.util
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from engine.confidence.model import SECOND_OPINION, save_confidence
from engine.errors import DemivoxError
from engine.readings.lexicon import Lexicon, family_size
from engine.readings.phones import Reading
from engine.scorer.encoder import Encoder
from engine.scorer.head import FILE_NAME as HEAD_FILE
from engine.scorer.head import Head, HeadScorer
from engine.scorer.network import FILE_NAME as NETWORK_FILE
from engine.scorer.scorers import AveragedScorer, NeuralScorer, load_neural_scorer, load_scorer
from engine.search.decoys import Decoys, word_codes
from engine.storage import load_arrays, save_arrays, write_atomically
from engine.training import STAGES
from engine.training.calibration.fitting import fit_confidence
from engine.training.calibration.outcomes import OutcomeCollector, Outcomes
from engine.training.calibration.scenes import SceneMaker
from engine.training.calibration.trials import DictionaryMaker
from engine.training.data import labelling
from engine.training.data.corpus import Aligned, ReadAudio, load_corpus
from engine.training.data.realignment import realign
from engine.training.gaussian.bootstrap import bootstrap
from engine.training.gaussian.frames import training_frames
from engine.training.gaussian.models import finished, flat_model, tree_model
from engine.training.phone_words import build_phone_words
from engine.training.workers import in_parallel
from engine.units.tying import Tying
from engine.vocabulary import SCORERS

_ROUNDS_OF_PATTERNS = 2
_ROUNDS_OF_LONE_WORDS = 2  # more, in other rooms: they are the most like commands
_SMALL_DICTIONARIES = 10, 40  # phrases
_RATE, _ONWARD_RATE, _HEAD_RATE, _ONWARD_HEAD_RATE = 4e-3, 2e-3, 2e-3, 8e-4
_BATCHES_A_STEP = 4
# Of the foreign words, that the default threshold lets through.
_STRAY_SHARES = {"tree": 0.03, "flat": 0.03, "neural": 0.03, SECOND_OPINION: 0.025}
_VERSION = 1
_FIRST, _SECOND = "alignments.npz", "realigned.npz"  # by the Gaussians, and by the network


@dataclass(frozen=True)
class Whisper:
    """What training takes from the `base` dictation model."""

    encoder: Encoder
    transcribe: labelling.Transcribe


@dataclass(frozen=True)
class Plan:
    table: Path
    models: Path
    work: Path
    seed: int
    steps: int
    head_steps: int
    start: Path | None = None  # holds models to go on from, in place of a flat start


class Training:
    """With `whisper`, it also labels the untranscribed speech and trains the head."""

    def __init__(
        self, plan: Plan, read_audio: ReadAudio, report: Callable[[str], None], whisper: Whisper | None = None
    ) -> None:
        self._plan = plan
        self._models = plan.models
        self._report = report
        self._whisper = whisper
        self._start = load_neural_scorer(plan.start) if plan.start else None
        self._corpus = load_corpus(plan.table, plan.work / "audio", read_audio)
        held_out = sum(recording.held_out for recording in self._corpus.recordings)
        if not 0 < held_out < len(self._corpus.recordings):
            raise DemivoxError(f"{plan.table}: too few recordings to keep some back for calibration")
        # Checkpoints belong to one corpus, one seed, one start and one destination.
        run = f"{plan.seed} {plan.models.resolve()}" + (f" {plan.start.resolve()}" if plan.start else "")
        if whisper:
            run += " whisper"
            self._add_untranscribed(whisper, read_audio)
        self._work = plan.work / f"{zlib.crc32(plan.table.read_bytes() + run.encode()):08x}"

    def run(self, stages: Sequence[str]) -> None:
        stages = [stage for stage in STAGES if stage in stages and (stage != "head" or self._whisper)]
        if {"network", "head"}.intersection(stages) and not importlib.util.find_spec("torch"):
            raise DemivoxError("the network needs PyTorch (`pip install torch`); or leave it out with --stages")
        work = {
            "head": self._head,
            "gaussians": self._gaussians,
            "network": self._network,
            "phones": self._phones,
            "confidence": self._confidence,
        }
        for stage in stages:
            done = self._work / f"{stage}.done"
            if done.exists():
                self._report(f"{stage}: already done; delete {done} to do it again")
                continue
            self._report(f"{stage}: starting")
            work[stage]()
            (self._work / "confidence.done").unlink(missing_ok=True)  # it depends on every other model
            write_atomically(done, b"")

    def _add_untranscribed(self, whisper: Whisper, read_audio: ReadAudio) -> None:
        table, work = self._plan.table.with_name(labelling.FILE_NAME), self._plan.work
        if table.exists():
            labels = work / f"labels-{zlib.crc32(table.read_bytes()):08x}.tsv"
            more = labelling.labelled_recordings(table, labels, work / "audio", read_audio, whisper.transcribe)
            self._corpus = replace(self._corpus, recordings=self._corpus.recordings + more)

    def _trained_head(self) -> Head | None:
        """This run's, or else that of the models which it goes on from."""
        folders = [folder for folder in (self._models, self._plan.start) if folder and (folder / HEAD_FILE).exists()]
        return Head.load(folders[0]) if folders else None

    def _second_opinion(self) -> NeuralScorer | None:
        """The newest network, together with the head where there is one."""
        head = self._trained_head()
        network = load_neural_scorer(self._models) if self._has("network.npz", "tree.npz") else self._start
        if not self._whisper or not head or not network:
            return network
        return AveragedScorer(network, HeadScorer(head, self._whisper.encoder))

    def _has(self, *files: str) -> bool:
        return all((self._models / file).exists() for file in files)

    def _rng(self, purpose: str) -> np.random.Generator:
        return np.random.default_rng([self._plan.seed, zlib.crc32(purpose.encode())])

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

    def _head(self) -> None:
        from engine.training.neural.initial import random_head
        from engine.training.neural.loop import Schedule, train
        from engine.training.neural.torch_head import TrainedHead

        assert self._whisper
        tying, aligned = self._alignment()
        plan, encoder = self._plan, self._whisper.encoder
        start = self._trained_head()
        model = TrainedHead(start or random_head(tying.count, encoder, self._rng("head")), encoder)
        rate = _ONWARD_HEAD_RATE if start else _HEAD_RATE
        schedule = Schedule(plan.head_steps, rate, _BATCHES_A_STEP, plan.seed, self._work / "head.pt")
        train(model, tying, self._corpus, _trained_on(aligned), schedule, until=plan.head_steps)
        model.exported().save(self._models)

    def _network(self) -> None:
        from engine.training.neural.initial import random_network
        from engine.training.neural.loop import Schedule, train
        from engine.training.neural.torch_network import TrainedNetwork

        tying, aligned = self._alignment()
        plan, start, rng = self._plan, self._start, self._rng("network")
        model = TrainedNetwork(start.network if start else random_network(tying.count, rng))
        rate = _ONWARD_RATE if start else _RATE
        schedule = Schedule(plan.steps, rate, _BATCHES_A_STEP, plan.seed, self._work / "network.pt")
        if not (self._work / _SECOND).exists():
            train(model, tying, self._corpus, _trained_on(aligned), schedule, until=plan.steps // 3)
            early = NeuralScorer(model.exported(), tying)
            self._save_alignment(_SECOND, tying, realign(self._corpus.recordings, early))
        _, aligned = self._alignment(_SECOND)
        train(model, tying, self._corpus, _trained_on(aligned), schedule, until=plan.steps)
        model.exported().save(self._models)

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
        if self._whisper and (self._models / HEAD_FILE).exists():
            names.insert(0, SECOND_OPINION)
        found = in_parallel(partial(self._outcomes, lexicon, codes), names, "calibrating")
        save_confidence(
            self._models,
            {name: fit_confidence(own, codes, _STRAY_SHARES[name]) for name, own in zip(names, found, strict=True)},
        )

    def _outcomes(self, lexicon: Mapping[str, tuple[Reading, ...]], codes: np.ndarray, name: str) -> Outcomes:
        rng = self._rng("confidence")
        scorer = (self._second_opinion() if name == SECOND_OPINION else None) or load_scorer(name, self._models)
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
        if name in ("neural", SECOND_OPINION):
            collector.try_keywords(sentences)
            collector.try_keywords(commands)
        return collector.outcomes


def _trained_on(aligned: Aligned) -> Aligned:
    return [(recording, names) for recording, names in aligned if not recording.held_out]
