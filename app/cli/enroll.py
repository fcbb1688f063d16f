"""Adapt a profile to a voice, from recordings of known words. Enrolling again adds to what is there."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from app.audio.recordings import read_take
from app.cli import complain
from app.cli.options import add_voice, models
from app.cli.printing import announce_compiling, announce_waiting
from app.cli.take_list import Listed, read_take_list
from app.store.profiles import editing_profile
from engine.errors import DemivoxError

if TYPE_CHECKING:
    from engine.readings.pronouncer import Pronouncer
    from engine.voice.adaptation.enrolment import Enrolment
    from engine.voice.profile import Profile, Take


def add_arguments(parser: argparse.ArgumentParser) -> None:
    summary = 'a table with the columns "audio" and "text"; paths are absolute or relative to it'
    parser.add_argument("--list", type=Path, required=True, metavar="TSV", help=summary)
    add_voice(parser, required=True)


def run(options: argparse.Namespace) -> int:
    from engine.readings.pronouncer import Pronouncer

    rows = read_take_list(options.list)
    pronouncer = Pronouncer()
    takes = {}
    for row in rows:
        try:
            takes[row] = _take(row, pronouncer)
        except DemivoxError as error:
            complain(f"{options.list}:{row.line}: left out: {error}")
    used = 0
    if takes:
        announce_compiling()
        with editing_profile(options.profile, announce_waiting) as profile:
            enrolment = _enrolled(profile, list(takes.values()), options)
            if used := len(takes) - len(enrolment.left_out):
                enrolment.profile.save(options.profile)
        for index, reason in enrolment.left_out:
            row = list(takes)[index]
            complain(f"{options.list}:{row.line}: left out: {row.audio}: {reason}")
    if not used:
        raise DemivoxError(f"{options.list}: no take could be used, so the profile is as it was")
    print(f"{used} of {len(rows)} takes were used. The profile now has {len(enrolment.profile.takes)}.")
    if enrolment.before is not None and enrolment.after is not None:
        print(f"Right on takes that it had not seen: {enrolment.before:.0%} before, {enrolment.after:.0%} after.")
    if not enrolment.improved:
        print("The takes are kept, but they are too few or did not improve the recognition, so that is as it was.")
    return 0


def _enrolled(profile: "Profile", takes: "list[Take]", options: argparse.Namespace) -> "Enrolment":
    from tqdm import tqdm

    from engine.voice.adaptation.enrolment import enrol

    with tqdm(total=1, bar_format="Fitting {percentage:3.0f}% |{bar}|", disable=None, leave=False) as bar:
        return enrol(profile, takes, progress=lambda share: bar.update(share - bar.n), **models(options))


def _take(row: Listed, pronouncer: "Pronouncer") -> "Take":
    from engine.voice.profile import Take

    if not row.audio or not row.text:
        raise DemivoxError(f"the {'text' if row.audio else 'audio'} column is empty")
    if not row.text.isprintable():
        raise DemivoxError("a character of the text is damaged; type it again, and save the file as UTF-8")
    text, _, reading = row.text.removesuffix("]").partition("[")
    phrase = pronouncer.phrase(text.strip(), reading or None)
    if not phrase.words:
        raise DemivoxError(f"{phrase.text} is a sound; teach it with `demivox teach`")
    return Take(phrase, read_take(row.audio))
