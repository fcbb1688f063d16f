"""Recognise recordings of any length, rate and common format. Nothing is pressed."""

import argparse
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace

from app.audio.recordings import active_dictionaries, results, stored_profile, stream_file, stream_file_with_echo
from app.cli import complain
from app.cli.options import add_files, add_settings, add_voice, given_settings, models
from app.cli.printing import Row, print_files
from app.settings import load_settings
from engine.errors import DemivoxError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_files(parser)
    summary = "a file or a name; may be repeated (default: the dictionaries that are always on)"
    parser.add_argument("--dictionary", action="append", default=[], metavar="D", help=summary)
    add_settings(parser, "recognize")
    add_voice(parser)
    summary = "learn from what is heard, as the app does in use, and save it in --profile"
    parser.add_argument("--learn", action="store_true", help=summary)
    summary = "have doubtful utterances judged again with the base dictation model"
    parser.add_argument("--second-opinion", action="store_true", help=summary)
    summary = "channel N of each file, counted from 1, is what the computer played; the others are the microphone"
    parser.add_argument("--echo-channel", type=_channel, default=0, metavar="N", help=summary)


def _channel(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"channels are counted from 1, so there is no channel {text}")
    return int(text)


def run(options: argparse.Namespace) -> int:
    from app.cli.file_learning import FileLearner
    from app.context.active_dictionaries import problems_of
    from app.loop.pipeline.recordings import RecordingPipeline
    from engine.recognizer import Recognizer
    from engine.voice.profile import Profile

    if options.learn and not options.profile:
        raise DemivoxError("--learn needs --profile DIR, the folder in which to keep what it learns")
    is_new = options.learn and not Profile.exists(options.profile)
    active, profile = active_dictionaries(options.dictionary), Profile() if is_new else stored_profile(options.profile)
    for dictionary in active.dictionaries:
        for problem in problems_of(dictionary, profile.sounds if profile else ()):
            complain(problem)
    recognizer = Recognizer(
        active.phrases, options.scorer, profile, options.sensitivity, options.pause, **models(options)
    )
    settings = replace(load_settings()[0], second_opinion=options.second_opinion, **given_settings(options))
    pipeline = RecordingPipeline(active.entries, settings, **models(options))
    learner = None
    if options.learn and profile:
        learner = FileLearner(options.profile, profile, recognizer, **models(options))

    def rows(file: str) -> Iterator[Row]:
        if learner:
            learner.begin_file()
        channel = options.echo_channel
        heard = stream_file_with_echo(recognizer, file, channel) if channel else stream_file(recognizer, file)
        for request in pipeline.requests(heard):
            utterance, entries = request.utterance, request.entries
            reason = {} if options.json else {"reason": utterance.reason}
            yield from (vars(result) | reason for result in results(utterance, entries))
            if learner:
                learner.hear(utterance, entries)

    with closing(pipeline):
        status = print_files(options.files, rows, None if options.json else _describe)
    if learner:
        learner.finish()
    return status


def _describe(row: Row) -> str:
    outcome = f"= {row['keys']}" if row["accepted"] else f"(rejected: {row['reason']})"
    return f"{row['confidence']:.2f}  {row['phrase'] or '?'} {outcome}"
