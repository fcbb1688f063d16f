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
from app.desktop.screen import Screen
from app.loop.output.handlers.controls import Pointing
from app.store.dictionaries import Library
from engine.dictionary.actions.kinds import Point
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
    """The seconds until the recogniser has them, and the names."""
    start = time.perf_counter()
    names = [control.name for control in screen.showing(window)]
    recognizer.replace_lists({NAMES["control"]: name_list("control", names, pronouncer)})
    return time.perf_counter() - start, names


def actions_heard(recognizer, active, samples):
    heard = [each for each in recognizer.feed(samples) + recognizer.finish() if each.accepted]
    return [step for each in heard for entry in entries_said(each, active.entries) for step in entry.actions]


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
        desktop, screen = desktop_opener()(), Screen(open_controls, None, ProgramMenu())
        active, pointing = Library(session.folder).active(), Pointing(desktop, screen)
        recognizer, times = Recognizer(active.phrases), []
        recognizer.warm_up()
        for pronouncer in [Pronouncer() for _ in range(9)]:
            time.sleep(1)
            accented.cache_clear()
            state_names.cache_clear()
            with suppress(DemivoxError):  # the browser is still waking its tree
                seconds, showing = read_names(screen, desktop.focus(), recognizer, pronouncer)
                times.append(1000 * seconds)
        print(f"{len(showing)} controls show; their names are ready in a median of {median(times):.0f} ms")
        outcomes = Counter()
        for turn, name in enumerate([name for name in names if name in showing][:SAID]):
            words = " ".join(name.lower().split()[2:5] if name.count(" ") > 3 else name.lower().split())
            speech = np.pad(voices[turn % len(voices)].say(f"click {words}"), round(0.8 * RATE))
            speech += 5e-4 * np.random.default_rng(turn).standard_normal(len(speech), np.float32)
            site.visited, steps = [], actions_heard(recognizer, active, speech)
            for step in (step for step in steps if isinstance(step, Point)):
                pointing.perform(step, desktop.focus(), lambda: None)
                time.sleep(0.4)
            right = site.visited == [f"/{names.index(name)}"]
            outcome = "right" if right else "numbered" if pointing.marks else "wrong" if steps else "missed"
            outcomes[outcome] += 1
            pointing.close()
            if not right:
                print(f"  {outcome}: {words} ({list(VOICES)[turn % len(voices)]}) {steps}")
        print(dict(outcomes))
    talk = [step for _, clip in clips(options.sets / "talk") for step in actions_heard(recognizer, active, clip)]
    print(f"talk: {sum(isinstance(step, Point) for step in talk)} clicks, {len(talk)} actions in all")


if __name__ == "__main__":
    main()
