"""Rebuild the models from a corpus: a tab-separated table with the columns audio and text, and optionally start, end,
speaker and sex. Folders named noise and rooms beside it are used for augmentation. Run it again to carry on."""

import argparse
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


def run(options: argparse.Namespace) -> int:
    from app.audio.files import read_audio
    from engine.training.pipeline import Training

    if options.steps < 3 or options.seed < 0:
        raise DemivoxError("--steps must be at least 3, and --seed must not be negative")
    table = options.corpus / "train.tsv" if options.corpus.is_dir() else options.corpus
    training = Training(
        table, options.output, options.work, options.seed, options.steps, _tell, read_audio, options.start
    )
    training.run(options.stages)
    print(f"The models are in {options.output}. Other commands use them with --models {options.output}")
    return 0


def _tell(news: str) -> None:
    print(news, flush=True)
