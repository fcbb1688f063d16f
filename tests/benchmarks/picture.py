"""Clicking words that only a window's picture shows, by voice. Run `python -m tests.benchmarks.picture`.

It needs `piper-tts`, Tesseract, Evince and python3-tk. Synthetic voices say "double click" and a word of a page, to the
tray app. The program tells which word it then has selected.
"""

import argparse
import json
import re
import sys
import time
from collections import Counter
from contextlib import ExitStack, closing
from pathlib import Path
from statistics import median

import numpy as np
import soundfile

from engine.frontend import RATE
from tests.benchmarks.synthesis import Voice
from tests.desktop.processes import wait_until
from tests.desktop.programs import Site, start_accessibility, start_browser, start_program
from tests.desktop.session import VirtualDesktop
from tests.desktop.speaking import User

PAGE = """The committee met on Thursday evening to discuss the harbour budget
Several members questioned the travel expenses of the previous winter
Margaret presented drawings for a wooden bridge across the northern river
Engineers warned that heavy weather could delay delivery until September
A local company offered cheaper materials and promised careful inspection
Residents complained about traffic noise near the library and the hospital
The treasurer explained that insurance payments had doubled since January
Volunteers will collect signatures outside the station every Saturday morning
Teachers requested another minibus for swimming lessons and museum visits
Nobody objected when the chairman proposed planting twenty apple trees
Questions about parking permits should reach the secretary before Friday
The next meeting begins at seven in the village hall behind the bakery"""
WORDS_EACH, VOICES = 13, ("ljspeech", "john")
LONGEST_SECONDS = 12
TK = """
import sys, tkinter
root = tkinter.Tk(); root.title("minutes")
text = tkinter.Text(root, font=("DejaVu Sans", 11), fg=sys.argv[2], bg=sys.argv[3], width=80, spacing1=6)
text.insert("end", sys.argv[1]); text.pack(); root.mainloop()
"""
PDF = """
import sys
from PySide6.QtGui import QGuiApplication, QPdfWriter, QTextDocument
application = QGuiApplication(["pdf", "-platform", "offscreen"])
QTextDocument(sys.argv[1]).print_(QPdfWriter(sys.argv[2]))
"""
CANVAS = """<body style="margin:0"><canvas id=page width=1000 height=500></canvas><script>
const lines = %s, pen = page.getContext("2d");
pen.fillStyle = "%s"; pen.fillRect(0, 0, 1000, 500); pen.fillStyle = "%s"; pen.font = "16px sans-serif";
lines.forEach((line, at) => pen.fillText(line, 20, 30 * at + 22));
page.ondblclick = event => fetch(lines[Math.floor(event.offsetY / 30)].split(" ").find(
    (_, at, words) => event.offsetX <= 20 + pen.measureText(words.slice(0, at + 1).join(" ")).width));
</script>"""


def show(program, is_dark, desktop, stack):
    """Returns a function that tells the word that was last double-clicked."""
    ink, paper = ("#dddddd", "#202020") if is_dark else ("black", "white")
    if program == "canvas":
        site = stack.enter_context(closing(Site("minutes", CANVAS % (json.dumps(PAGE.split("\n")), paper, ink))))
        start_browser(desktop, site)
        return lambda: "".join(site.visited[-1:]).lstrip("/")
    if program == "xterm":
        (desktop.folder / "page").write_text(PAGE)
        colours = "-fg", ink, "-bg", paper, "-fa", "DejaVu Sans Mono", "-fs", "10"
        start_program(desktop, "minutes", "xterm", "-T", "minutes", *colours, "-e", "cat page; sleep 9999")
    elif program == "Tk":
        start_program(desktop, "minutes", "/usr/bin/python3", "-c", TK, PAGE, ink, paper)
    else:
        desktop.run(sys.executable, "-c", PDF, PAGE, desktop.folder / "minutes.pdf")
        start_program(desktop, "minutes", "evince", "minutes.pdf")
        desktop.run("xdotool", "getactivewindow", "windowsize", "1100", "700", "sleep", "2")
        if is_dark:
            desktop.run("xdotool", "key", "ctrl+i")
    return lambda: desktop.run("xclip", "-o", "-selection", "primary", check=False).strip()


def try_words(program, is_dark, words, voices):
    """Each word's outcome, and the seconds from the end of the speech to the click."""
    with closing(VirtualDesktop()) as desktop, ExitStack() as stack:
        start_accessibility(desktop)
        desktop.variables |= {"DEMIVOX_HOME": str(desktop.folder), "OPENBLAS_NUM_THREADS": "1"}
        user = User(desktop)
        wait_until(lambda: "Welcome" in desktop.focused_title())
        selected = show(program, is_dark, desktop, stack)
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
                print(f"  {outcome}: {word}:", [(each.phrase, each.reason) for each in heard], now, flush=True)
            yield outcome, seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cache", type=Path, default=Path("build/voices"), help="where the speech is kept")
    voices = [Voice(name, parser.parse_args().cache) for name in VOICES]
    counts = Counter(re.findall(r"\w{5,}", PAGE.lower()))
    words, rng, results = [word for word, count in counts.items() if count == 1], np.random.default_rng(0), []
    for program in ("xterm", "Tk", "canvas", "Evince"):
        for is_dark in (False, True):
            own = list(try_words(program, is_dark, rng.choice(words, WORDS_EACH, replace=False), voices))
            print(program, "dark" if is_dark else "light", dict(Counter(outcome for outcome, _ in own)), flush=True)
            results += own
    delay = median(seconds for outcome, seconds in results if outcome == "right")
    print(f"{dict(Counter(outcome for outcome, _ in results))}; a median of {delay:.2f} s after the speech")


if __name__ == "__main__":
    main()
