"""Clicking by name, on a page of 500 links in a real browser. Run `python -m tests.benchmarks.controls SETS`.

It needs `piper-tts`. The links are named with the sets' words. Synthetic voices say 100 of the names that show, or
three words of a long one, and the browser tells which link was followed. Then `talk` is played with those names active.
"""

import argparse
import os
import time
from collections import Counter
from contextlib import closing, suppress
from pathlib import Path
from statistics import median

import numpy as np

from app.desktop.choice import desktop_opener, open_controls
from app.desktop.programs import ProgramMenu
from app.desktop.readings import Readings
from app.desktop.screen import Screen
from app.store.dictionaries import Library
from engine.actions.kinds import Point
from engine.dictionary.active import entries_said
from engine.dictionary.names import name_list
from engine.errors import DemivoxError
from engine.frontend import RATE
from engine.grammar.live_lists import NAMES
from engine.readings.pronouncer import Pronouncer
from engine.recognizer import Recognizer
from engine.units.accents import accented
from engine.units.demisyllables import state_names
from tests.benchmarks.sets import clips
from tests.benchmarks.synthesis import VOICES, Voice
from tests.desktop.programs import Site, start_accessibility, start_browser
from tests.desktop.session import VirtualDesktop

LINKS, SAID, LENGTHS = 500, 100, (1, 2, 2, 3, 1, 2, 2, 3, 2, 6)


def link_names(sets):
    texts = (path.read_text(encoding="utf-8") for path in sorted(sets.glob("voice-*/dictionary.txt")))
    words = sorted({line.split()[0] for text in texts for line in text.splitlines() if " = " in line})
    rng, names = np.random.default_rng(0), {}
    while len(names) < LINKS:
        names[" ".join(rng.choice(words, LENGTHS[len(names) % len(LENGTHS)], replace=False)).capitalize()] = True
    return list(names)


def read_names(screen, window, recognizer, pronouncer):
    """The seconds until the recogniser could have them, the names, and their list."""
    start = time.perf_counter()
    names = [control.name for control in screen.showing(window)]
    recognizer.prepare_list(listed := name_list("control", names, pronouncer))
    return time.perf_counter() - start, names, {NAMES["control"]: listed}


def heard(recognizer, samples):
    return recognizer.feed(samples) + recognizer.finish()


def clicks(utterances, active, lists):
    """As in the app, an utterance gets the names only if it asks for them."""
    judged = [each.hearing.with_names(lists) if "control" in each.wanted_lists else each for each in utterances]
    steps = [step for u in judged if u.accepted for entry in entries_said(u, active.entries) for step in entry.actions]
    return [step for step in steps if isinstance(step, Point)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", type=Path)
    parser.add_argument("--browser", choices=("chromium", "firefox"), default="chromium")
    parser.add_argument("--cache", type=Path, default=Path("build/voices"), help="where the speech is kept")
    options = parser.parse_args()
    names, voices = link_names(options.sets), [Voice(name, options.cache) for name in VOICES]
    links = " · ".join(f'<a href="/{place}">{name}</a>' for place, name in enumerate(names))
    with closing(VirtualDesktop()) as session, closing(Site("Links", f'<p style="line-height:3.2">{links}')) as site:
        os.environ.update(start_accessibility(session))
        start_browser(session, site, options.browser)
        desktop, screen = desktop_opener()(), Screen(open_controls, None, ProgramMenu(), Readings(time.monotonic))
        active = Library(session.folder).active()
        recognizer, times = Recognizer(active.phrases), []
        recognizer.warm_up()
        for pronouncer in [Pronouncer() for _ in range(9)]:
            time.sleep(1)
            accented.cache_clear()
            state_names.cache_clear()
            with suppress(DemivoxError):  # the browser is still waking its tree
                seconds, showing, lists = read_names(screen, desktop.focus(), recognizer, pronouncer)
                times.append(1000 * seconds)
        print(f"{len(showing)} controls show; their names are ready in a median of {median(times):.0f} ms")
        outcomes = Counter()
        for turn, name in enumerate([name for name in names if name in showing][:SAID]):
            words = " ".join(name.lower().split()[2:5] if name.count(" ") > 3 else name.lower().split())
            speech = np.pad(voices[turn % len(voices)].say(f"click {words}"), round(0.8 * RATE))
            speech += 5e-4 * np.random.default_rng(turn).standard_normal(len(speech), np.float32)
            site.visited, steps = [], clicks(heard(recognizer, speech), active, lists)
            found = [control for step in steps for control in screen.called(step.target, desktop.focus())]
            if len(found) == 1:
                screen.press(found[0])
                time.sleep(0.4)
            right = site.visited == [f"/{names.index(name)}"]
            outcome = "right" if right else "numbered" if len(found) > 1 else "wrong" if steps else "missed"
            outcomes[outcome] += 1
            if not right:
                print(f"  {outcome}: {words} ({list(VOICES)[turn % len(voices)]}) {steps}")
        print(dict(outcomes))
    talk = [each for _, clip in clips(options.sets / "talk") for each in heard(recognizer, clip)]
    asking = sum("control" in each.wanted_lists for each in talk)
    print(f"talk: {len(clicks(talk, active, lists))} clicks; {asking} of {len(talk)} utterances had the names read")


if __name__ == "__main__":
    main()
