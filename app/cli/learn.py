"""Fit a profile to the takes that it has kept from everyday use, at low priority. The app does this by itself."""

import argparse
import os
import sys

from app.cli.options import add_settings, add_voice, models


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_voice(parser, required=True)
    add_settings(parser, "learn")
    summary = "delete those takes and counts, and what was learned from them; enrolled and taught takes stay"
    parser.add_argument("--forget", action="store_true", help=summary)


def run(options: argparse.Namespace) -> int:
    from app.store.uses import fit_to_uses, forget_uses
    from engine.voice.profile import Profile

    before = Profile.load(options.profile)
    if options.forget:
        forget_uses(options.profile, **models(options))
        print(f"{len(before.uses)} takes from use were forgotten.")
        return 0
    if sys.platform != "win32":  # on Windows, the parent process sets the priority
        os.nice(19)
    if not (fitted := fit_to_uses(options.profile, options.scorer, **models(options))):
        print("Another demivox changed the profile meanwhile, so this fit was dropped.")
    elif fitted.usage.fits == before.usage.fits:
        print("There are too few takes to measure a fit.")
    elif (fit := fitted.usage.fits[-1]).installed:
        print(f"Fitted to {fit.takes} takes. Acted on, unseen: {fit.unfitted:.0%} with no fit, {fit.fitted:.0%} now.")
    else:
        print("The new fit measured no better, so the recognition is as it was.")
    return 0
