"""Rebuild the models from a corpus: a tab-separated table with the columns audio and text, and optionally start, end,
speaker and sex. Folders named noise and rooms beside it are used for augmentation. Run it again to carry on."""

import argparse
from contextlib import closing
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from engine.errors import DemivoxError
from engine.training import STAGES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", type=Path, help="the table, or a folder that holds train.tsv")
    parser.add_argument("--output", type=Path, default=Path("models"), metavar="DIR", help="default: models")
    parser.add_argument("--work", type=Path, default=Path("training-work"), metavar="DIR", help="for checkpoints")
    parser.add_argument("--stages", nargs="+", choices=STAGES, default=STAGES, help="default: all")
    parser.add_argument("--steps", type=int, default=7500, help="of the network; default: %(default)s")
    parser.add_argument("--from", type=Path, dest="start", metavar="DIR", help="models to go on from; default: none")
    parser.add_argument("--seed", type=int, default=1)
    summary = "with the base dictation model: label untranscribed.tsv, and train the second opinion"
    parser.add_argument("--whisper", action="store_true", help=summary)
    parser.add_argument("--head-steps", type=int, default=7500, help="of the second opinion; default: %(default)s")


def run(options: argparse.Namespace) -> int:
    if not find_spec("scipy"):
        raise DemivoxError('Training is not installed. Run: pip install "demivox[train]"')
    from app.audio.files import read_audio
    from app.dictation import models
    from app.dictation.encoder_weights import load_encoder
    from app.dictation.messages import Hints
    from app.dictation.process import DictationProcess
    from app.settings import Settings
    from engine.training.pipeline import Plan, Training, Whisper

    if min(options.steps, options.head_steps) < 3 or options.seed < 0:
        raise DemivoxError("--steps and --head-steps must be at least 3, and --seed must not be negative")
    if options.stages == ["head"] and not options.whisper:
        raise DemivoxError("the stage head needs --whisper")
    table = options.corpus / "train.tsv" if options.corpus.is_dir() else options.corpus
    plan = Plan(table, options.output, options.work, options.seed, options.steps, options.head_steps, options.start)
    with closing(DictationProcess()) as engine:
        whisper = None
        if options.whisper:
            base, encoder = Settings(dictation_model="base"), load_encoder(models.require("base"))
            whisper = Whisper(
                encoder, lambda samples: next(iter(engine.transcribe(samples, base, Hints(is_rough=True))), "")
            )
        training = Training(plan, read_audio, partial(print, flush=True), whisper)
    training.run(options.stages)
    print(f"The models are in {options.output}. Other commands use them with --models {options.output}")
    return 0
