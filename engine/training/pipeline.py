"""The stages from a corpus to the models. Each leaves a checkpoint, so a run that was stopped carries on."""

import importlib.util
import zlib
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from tqdm import trange

from engine.confidence.model import save_confidence
from engine.errors import DemivoxError
from engine.readings.lexicon import Lexicon
from engine.scorer.network import FILE_NAME as NETWORK_FILE
from engine.scorer.scorers import NeuralScorer, load_scorer
from engine.storage import load_arrays, save_arrays, write_atomically
from engine.training.bootstrap import bootstrap
from engine.training.calibration import Outcomes, collect, fit_confidence
from engine.training.corpus import Aligned, load_corpus
from engine.training.gaussian_models import finished, flat_model, training_frames, tree_model
from engine.training.phone_words import build_phone_words
from engine.training.realignment import realign
from engine.training.trials import ORDINARY, TrialMaker
from engine.units.tying import Tying
from engine.vocabulary import SCORERS

_CALIBRATION_ROUNDS = 2
_VERSION = 1
_FIRST, _SECOND = "alignments.npz", "realigned.npz"  # by the Gaussians, and by the network


class Training:
    def __init__(
        self, table: Path, models: Path, work: Path, seed: int, steps: int, tell: Callable[[str], None]
    ) -> None:
        self._corpus = load_corpus(table, work / "audio")
        self._models, self._seed, self._steps, self._tell = models, seed, steps, tell
        # Checkpoints belong to one corpus, one seed and one destination.
        self._work = work / f"{zlib.crc32(table.read_bytes() + f'{seed} {models.resolve()}'.encode()):08x}"
        held_out = sum(recording.held_out for recording in self._corpus.recordings)
        if not 0 < held_out < len(self._corpus.recordings):
            raise DemivoxError(f"{table}: too few recordings to keep some back for calibration")

    def run(self, stages: Sequence[str]) -> None:
        if "network" in stages and not importlib.util.find_spec("torch"):
            raise DemivoxError("the network needs PyTorch (`pip install torch`); or leave it out with --stages")
        work = {
            "gaussians": self._gaussians,
            "network": self._network,
            "phones": self._phones,
            "confidence": self._confidence,
        }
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
        if not (self._work / _FIRST).exists():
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
        from engine.training.network import train_network

        (tying, aligned), rest = self._alignment(), (self._steps, self._work, self._seed)
        if not (self._work / _SECOND).exists():
            early = train_network(self._corpus, _trained_on(aligned), tying, self._steps // 3, *rest)
            self._save_alignment(_SECOND, tying, realign(self._corpus.recordings, NeuralScorer(early, tying)))
        _, aligned = self._alignment(_SECOND)
        train_network(self._corpus, _trained_on(aligned), tying, self._steps, *rest).save(self._models)

    def _phones(self) -> None:
        tying, aligned = self._alignment()
        build_phone_words(_trained_on(aligned), dict(Lexicon.load().items()), tying).save(self._models)

    def _confidence(self) -> None:
        (_, aligned), models = self._alignment(_SECOND), {}
        held_out = [(recording, names) for recording, names in aligned if recording.held_out]
        for name in (name for name in SCORERS if name != "neural" or (self._models / NETWORK_FILE).exists()):
            rng, scorer, outcomes = self._rng("confidence"), load_scorer(name, self._models), Outcomes()
            maker = TrialMaker(self._corpus, held_out, ORDINARY, rng)
            for _ in trange(_CALIBRATION_ROUNDS, desc=f"calibrating {name}", disable=None):
                collect(scorer, maker, outcomes, rng, spotting=name == "neural")
            models[name] = fit_confidence(outcomes)
        save_confidence(self._models, models)


def _trained_on(aligned: Aligned) -> Aligned:
    return [(recording, names) for recording, names in aligned if not recording.held_out]
