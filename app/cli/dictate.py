"""Write down free speech in recordings of any length. It needs the extra `demivox[dictation]`, and a model."""

import argparse
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from app.audio.recordings import stream_file
from app.cli import complain
from app.cli.options import FILES, add_settings, given_settings
from app.cli.printing import Row, print_files
from app.dictation import models
from app.settings import load_settings, save_settings
from app.store.replacements import replacement_problems
from engine.errors import DemivoxError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help=FILES)
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")
    add_settings(parser, "dictate", default_to_stored=True)
    parser.epilog = f"The models that can be fetched: {', '.join(models.OFFERS)}."
    parser.add_argument("--download", action="store_true", help="fetch the model from Hugging Face, unless it is here")


def run(options: argparse.Namespace) -> int:
    from app.dictation.download import adopt
    from app.dictation.process import DictationProcess
    from app.dictation.writer import Writer
    from engine.dictation.sentences import SentenceCutter
    from engine.dictation.written_forms import as_written
    from engine.readings.pronouncer import Pronouncer

    stored = load_settings()[0]
    settings = replace(stored, **given_settings(options))
    model = settings.dictation_model or stored.dictation_model
    language = settings.dictation_language or stored.dictation_language
    if not options.files and not options.download:
        raise DemivoxError("give a recording, or --download to fetch the model")
    if model not in models.OFFERS:
        model = adopt(Path(model))
    elif options.download and not models.is_there(model):
        model = _download(
            model, picks_best="dictation_model" not in given_settings(options) and models.is_first_download(model)
        )
    models.require(model)
    if not options.files:
        print(f"The model is in {models.folder_of(model)}")
        return 0
    settings = replace(settings, dictation_model=model, dictation_language=language.lower())
    for problem in replacement_problems():
        complain(problem)
    cutter = SentenceCutter()
    with closing(DictationProcess()) as engine:
        writer = Writer(engine, Pronouncer())

        def rows(file: str) -> Iterator[Row]:
            for sentence in stream_file(cutter, file):
                if text := as_written(writer.write(sentence.samples, settings).text):
                    yield {"start": sentence.start, "end": sentence.end, "text": text}

        return print_files(options.files, rows, None if options.json else "{0[text]}".format)


def _download(model: str, *, picks_best: bool) -> str:
    """Returns the model to use."""
    from tqdm import tqdm

    from app.dictation.download import download
    from app.dictation.first_download import download_best

    complain(models.describe(model, picks_best=picks_best))
    with tqdm(unit="B", unit_scale=True, disable=None) as bar:

        def show(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        if not picks_best:
            download(model, show)
        elif (best := download_best(show)) != model:
            save_settings(dictation_model=best)
            return best
    return model
