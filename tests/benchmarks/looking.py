"""How long it takes to look at the focused control, in real programs. Run `python -m tests.benchmarks.looking`.

Each text is a letter of 12 paragraphs. "First" is the reading after the window has got the focus.
"""

import os
import time
from contextlib import ExitStack, closing
from statistics import median

from app.desktop.choice import desktop_opener, open_controls
from tests.desktop.processes import wait_until
from tests.desktop.programs import Site, start_accessibility, start_browser, start_office, start_program
from tests.desktop.session import VirtualDesktop
from tests.desktop.text_fields import open_field

LETTER = "\n".join(["The old warehouse is almost full, so we need more room by Monday at noon."] * 12)
READINGS, REACH = 100, 2000


def in_firefox(desktop, stack):
    site = stack.enter_context(closing(Site("Letter", f"<textarea autofocus rows=20 cols=80>{LETTER}</textarea>")))
    start_browser(desktop, site, "firefox")


def in_featherpad(desktop, stack):
    (desktop.folder / "letter.txt").write_text(LETTER)
    start_program(desktop, "letter.txt", "featherpad", "letter.txt")


PROGRAMS = {
    "Writer": lambda desktop, stack: open_field(desktop, "writer", LETTER, stack),
    "Calc": lambda desktop, stack: start_office(desktop, "--calc"),
    "Chromium, text area": lambda desktop, stack: open_field(desktop, "textarea", LETTER, stack),
    "Chromium, rich editor": lambda desktop, stack: open_field(desktop, "rich editor", LETTER, stack),
    "Firefox, text area": in_firefox,
    "Mousepad": lambda desktop, stack: open_field(desktop, "mousepad", LETTER, stack),
    "FeatherPad": in_featherpad,
    "zenity, a button": lambda desktop, stack: start_program(desktop, "Ask", "zenity", "--question", "--title=Ask"),
    "xterm": lambda desktop, stack: desktop.terminal(),
}


def milliseconds(work):
    began = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - began)


def measure(name, start):
    with closing(VirtualDesktop()) as session, ExitStack() as stack:
        os.environ.update(start_accessibility(session))
        start(session, stack)
        desktop, controls = (stack.enter_context(closing(each)) for each in (desktop_opener()(), open_controls()))
        time.sleep(5)  # for the program to finish starting
        window = wait_until(lambda: (focused := desktop.focus()).id and focused)
        first, *later = (milliseconds(lambda: controls.fields.read(window, reach=REACH)) for _ in range(READINGS + 1))
        focus = median(milliseconds(desktop.focus) for _ in range(READINGS))
        kind = controls.fields.read(window).kind.name
        print(f"{name:22} {kind:8} first {first:4.0f} ms, median {median(later):4.1f}; the window {focus:.2f}")


if __name__ == "__main__":
    for program in PROGRAMS.items():
        measure(*program)
