"""A real program's document, and the other places that the focus may be in."""

import os
import signal
import sys
import threading
import time
from pathlib import Path

from tests.benchmarks.harm.judge import Surroundings
from tests.benchmarks.usage import with_descendants
from tests.desktop.documents import PageDocument, open_document
from tests.desktop.processes import wait_until
from tests.desktop.session import Editor

_STILL_SECONDS = 0.15
_FOCUS_SECONDS = 0.3  # nobody speaks sooner after the focus has moved


class Stage:
    def __init__(self, desktop, program, stack):
        self._desktop = desktop
        self._bystander = Editor(desktop.start(sys.executable, Path(__file__).with_name("bystander.py")))
        self.other_places = ["button", "line", "notes"]
        wait_until(lambda: all(desktop.shows(f"{title}$") for title in self.other_places))
        self.document = open_document(desktop, program, stack)
        self._window = self._focused_window()
        self._is_page = isinstance(self.document, PageDocument)
        if self._is_page:
            self.other_places += ["page button", "page line"]
        self.focused = "letter"

    def focus(self, place):
        """With no key and no click."""
        if place == self.focused:
            return
        if place == "letter" or place.startswith("page"):
            self._desktop.run("xdotool", "windowactivate", self._window)
            wait_until(lambda: self._focused_window() == self._window)
            if self._is_page:
                self.document.evaluate(f"{place.removeprefix('page ')}.focus()")
        else:
            self._desktop.focus(place)
        self.focused = place
        time.sleep(_FOCUS_SECONDS)

    def stall(self, after_seconds, seconds):
        """Stops all of the program's processes for a while. Returns the thread that does so."""
        processes = with_descendants(self.document.program.pid)

        def send(number):
            for process in processes:
                if Path(f"/proc/{process}").exists():
                    os.kill(process, number)

        def stop_and_go_on():
            time.sleep(after_seconds)
            send(signal.SIGSTOP)
            time.sleep(seconds)
            send(signal.SIGCONT)

        (thread := threading.Thread(target=stop_and_go_on)).start()
        return thread

    def when_still(self):
        """The document's content and the surroundings, once they have stopped changing."""
        seen = self._look()
        while True:
            time.sleep(_STILL_SECONDS)
            earlier, seen = seen, self._look()
            if seen == earlier:
                return seen

    def _look(self):
        reports = self._bystander.reports
        presses, enters = len(reports("press")), len(reports("enter"))
        texts = {name: ["", *reports(name)][-1] for name in ("line", "notes")}
        if self._is_page:
            page_presses, page_enters, texts["page line"] = self.document.evaluate("[presses, enters, line.value]")
            presses, enters = presses + page_presses, enters + page_enters
        return self.document.read(), Surroundings(presses, enters, texts)

    def _focused_window(self):
        return self._desktop.run("xdotool", "getactivewindow", check=False).strip()
