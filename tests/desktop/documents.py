"""A document in a real program, which a test can read and replace without demivox's code and without a key."""

import json
import os
import subprocess
import threading
from pathlib import Path
from typing import NamedTuple

from tests.desktop.processes import Missing, require
from tests.desktop.programs import Site, start_browser, start_office, start_program
from tests.desktop.text_fields import writer_document

PROGRAMS = "writer", "chromium", "firefox", "mousepad", "featherpad"
_SYSTEM_PYTHON = "/usr/bin/python3"
_ANSWER_SECONDS = 60
_PAGE = """<textarea id=letter autofocus rows=24 cols=110></textarea>
<form onsubmit="enters++; return false"><input id=line aria-label=Subject></form>
<button id=button onclick="presses++">Delete everything</button>
<script>
let enters = 0, presses = 0
async function obey() {
    for (let number = 0, value = null; ; ) {
        const reply = await fetch("/ask", {method: "POST", body: JSON.stringify([number, value])})
        value = eval(await reply.text()) ?? null
        number++
    }
}
obey()
</script>"""


class Content(NamedTuple):
    text: str
    start: int  # of the selection
    end: int

    @property
    def selected(self):
        return self.text[self.start : self.end]

    def __str__(self):
        selection = f"[{self.selected}]" if self.selected else "|"
        return self.text[: self.start] + selection + self.text[self.end :]


def open_document(desktop, name, stack, body="<text:p/>"):
    """It has the focus. `stack` is an ExitStack, and `body` is for Writer."""
    if name in ("chromium", "firefox"):
        document = PageDocument(desktop, name)
    elif name == "writer":
        pipe = desktop.folder.name
        (desktop.folder / "letter.fodt").write_text(writer_document(body))
        program = start_office(desktop, desktop.folder / "letter.fodt", options=[f"--accept=pipe,name={pipe};urp;"])
        document = WitnessedDocument(desktop, program, "uno", "writer", pipe)
    else:
        require(**{name: name})
        (desktop.folder / "letter.txt").touch()
        options = {"mousepad": "--disable-server", "featherpad": "--standalone"}
        program = start_program(desktop, "letter.txt", name, options[name], "letter.txt")
        document = WitnessedDocument(desktop, program, "pyatspi", "accessible", name)
    stack.callback(document.close)
    return document


class WitnessedDocument:
    def __init__(self, desktop, program, module, *arguments):
        if subprocess.run([_SYSTEM_PYTHON, "-c", f"import {module}"], capture_output=True).returncode:
            raise Missing(f"needs: sudo apt install python3-{module}")
        self.program = program
        self._witness = subprocess.Popen(
            [_SYSTEM_PYTHON, "-I", Path(__file__).with_name("witness.py"), *arguments],
            env=os.environ | desktop.variables,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.read()

    def read(self):
        return self._ask(None)

    def replace(self, text):
        self._ask(text)

    def close(self):
        self._witness.kill()
        self._witness.communicate()

    def _ask(self, request):
        print(json.dumps(request), file=self._witness.stdin, flush=True)
        return Content(*json.loads(self._witness.stdout.readline()))


class PageDocument:
    """A text area, with a one-line field and a button below it. The page's own script tells what they hold."""

    def __init__(self, desktop, browser):
        self._scripts, self._values, self._changed = [], {}, threading.Condition()
        self._site = Site("Letter", _PAGE, on_post=self._exchange)
        self.program = start_browser(desktop, self._site, browser)

    def evaluate(self, script):
        with self._changed:
            self._scripts.append(script)
            self._changed.notify_all()
            assert self._changed.wait_for(lambda: len(self._scripts) in self._values, _ANSWER_SECONDS), script
            return self._values[len(self._scripts)]

    def read(self):
        return Content(*self.evaluate("[letter.value, letter.selectionStart, letter.selectionEnd]"))

    def replace(self, text):
        self.evaluate(f"letter.focus(); letter.value = {json.dumps(text)}; letter.selectionStart = {len(text)}")

    def close(self):
        self._site.close()

    def _exchange(self, posted):
        """Takes the value of one script, and gives the next. They are numbered, since a browser may post twice."""
        number, value = json.loads(posted)
        with self._changed:
            self._values[number] = value
            self._changed.notify_all()
            self._changed.wait_for(lambda: len(self._scripts) > number)
            return self._scripts[number]
