"""Find phrases inside running speech."""

import argparse
from collections import Counter
from collections.abc import Iterator

from app.audio.recordings import phrases_to_spot, stored_profile, stream_file
from app.cli.options import add_files, add_settings, add_voice, models
from app.cli.printing import Row, print_files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_files(parser)
    summary = 'what to find, with a reading if it needs one: "kubectl [cube control]"; may be repeated'
    parser.add_argument("--phrase", action="append", required=True, metavar="P", help=summary)
    add_settings(parser, "spot")
    add_voice(parser)


def run(options: argparse.Namespace) -> int:
    from engine.spotter import Spotter

    phrases = phrases_to_spot(options.phrase)
    spotter = Spotter(phrases, stored_profile(options.profile), options.sensitivity, **models(options))
    counts: Counter[str] = Counter()

    def rows(file: str) -> Iterator[Row]:
        for find in stream_file(spotter, file):
            counts[find.phrase] += 1
            yield {"start": find.start, "end": find.end, "phrase": find.phrase, "confidence": find.confidence}

    status = print_files(options.files, rows, None if options.json else "{0[confidence]:.2f}  {0[phrase]}".format)
    if not options.json:
        for phrase in phrases:
            print(f"{phrase.text}: {counts[phrase.text]}")
    return status
