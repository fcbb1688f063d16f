"""Clicking words that only a window's picture shows, by voice. Run `python -m tests.benchmarks.picture`.

It needs `piper-tts`, Tesseract, Evince and python3-tk. Synthetic voices say "double click" and a word of a page, to the
tray app. The program tells which word it then has selected.
"""

import argparse
import re
import time
from collections import Counter
from contextlib import ExitStack, closing
from pathlib import Path
from statistics import median

import numpy as np
import soundfile

from engine.frontend import RATE
from tests.benchmarks.synthesis import Voice
from tests.desktop.pages import PAGE, show_page
from tests.desktop.processes import wait_until
from tests.desktop.programs import start_accessibility
from tests.desktop.session import VirtualDesktop
from tests.desktop.speaking import User

WORDS_EACH, VOICES = 13, ("ljspeech", "john")
LONGEST_SECONDS = 12


def try_words(program, is_dark, words, voices):
    """Each word's outcome, and the seconds from the end of the speech to the click."""
    with closing(VirtualDesktop()) as desktop, ExitStack() as stack:
        start_accessibility(desktop)
        desktop.variables |= {"DEMIVOX_HOME": str(desktop.folder), "OPENBLAS_NUM_THREADS": "1"}
        user = User(desktop)
        wait_until(lambda: "Welcome" in desktop.focused_title())
        selected = show_page(program, is_dark, desktop, stack)
        time.sleep(3)
        for turn, word in enumerate(words):
            recording, before = desktop.folder / "said.wav", selected()
            soundfile.write(recording, voices[turn % len(voices)].say(f"double click {word}"), RATE)
            count = len(user.events("Heard"))
            desktop.speak(recording)
            ended_at = time.monotonic()
            while not (heard := user.events("Heard")[count:]) and time.monotonic() < ended_at + LONGEST_SECONDS:
                time.sleep(0.02)
            seconds = time.monotonic() - ended_at
            time.sleep(1)
            now = selected()
            has_acted = now != before or any(each.acted for each in heard)
            outcome = "right" if now.lower() == word else "wrong" if has_acted else "missed"
            if outcome != "right":
                print(f"  {outcome}: {word}:", [(each.phrase, each.reason) for each in heard], before, now, flush=True)
            yield outcome, seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cache", type=Path, default=Path("build/voices"), help="where the speech is kept")
    voices = [Voice(name, parser.parse_args().cache) for name in VOICES]
    counts = Counter(re.findall(r"\w{5,}", PAGE.lower()))
    words, rng, results = [word for word, count in counts.items() if count == 1], np.random.default_rng(0), []
    first_delays = []
    for program in ("xterm", "Tk", "canvas", "Evince"):
        for is_dark in (False, True):
            own = list(try_words(program, is_dark, rng.choice(words, WORDS_EACH, replace=False), voices))
            print(program, "dark" if is_dark else "light", dict(Counter(outcome for outcome, _ in own)), flush=True)
            results += own
            first_delays.append(own[0][1])
    delays = [seconds for outcome, seconds in results if outcome == "right"]
    print(f"{dict(Counter(outcome for outcome, _ in results))}; a median of {median(delays):.2f} s after the speech")
    print(f"Nine in ten within {np.percentile(delays, 90):.2f} s; a window's first word {median(first_delays):.2f} s")


if __name__ == "__main__":
    main()
