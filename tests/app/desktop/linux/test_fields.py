"""Editing in real programs. The commands are written here; test_editing_by_voice.py speaks them."""

import queue
import re
import sys
from contextlib import ExitStack, closing, contextmanager

import pytest

from app.desktop.fields import REACH, Around
from app.loop.assembly import Hearing, Machine
from app.loop.events import Heard
from app.loop.service import LoopService
from app.settings import Settings
from tests.app.loop.rig import FakeRoom
from tests.desktop.processes import wait_until
from tests.desktop.text_fields import PROGRAMS, clipboard, open_field
from tests.engine.editing.marked import marked

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="AT-SPI is Linux's")

LETTER = "Dear Sam 😀,\n\nThe old warehouse is full. We need room by Monday at noon.\nYours, Jo"
EDITED = "Dear Sam 😀, The old Warehouse. We need room by Monday at noon. Yours, Jo"
STEPS = [
    ("select warehouse", "old [warehouse] is"),
    ("go before dear", "|Dear Sam"),
    ("select next two words", "[Dear Sam] 😀,"),
    ("select sam through old", "Dear [Sam 😀,\n\nThe old] warehouse"),
    ("select by monday", "room [by Monday] at"),
    ("select this sentence", "full. [We need room by Monday at noon.]\n"),
    ("go after jo", "Yours, Jo|"),
    ("select this line", "\n[Yours, Jo]"),
    ("go after jo", "Yours, Jo|"),
    ("delete is full", "warehouse. We need room by Monday at noon.\nYours, Jo|"),
    ("capitalize warehouse", "old Warehouse. We need room by Monday at noon.\nYours, Jo|"),
    ("new line", "Yours, Jo\n|"),
]


@contextmanager
def speaker():
    """Gives a function that has words acted on, and returns why they were not."""
    heard, room = queue.SimpleQueue(), FakeRoom()
    room.read = lambda device, eager, read=room.read: service._clock.sleep(0.01) or read(device, eager)
    service = LoopService(
        Settings(),
        lambda event: isinstance(event, Heard) and heard.put(event),
        Hearing(recognizers=room),
        Machine(source=room),
    )
    with closing(service):
        service.start()
        wait_until(lambda: room.phrases)
        yield lambda words: service.mimic(words) or heard.get(timeout=30).reason


@pytest.mark.parametrize("program", [*PROGRAMS, "firefox", "gtk4", "a box alone"])
def test_text_that_demivox_never_typed_is_read_selected_and_changed(desktop, controls, focus, program):
    def shown():
        field = controls.fields.read(focus())
        return marked(field) if field else ""

    controls.allow()
    with ExitStack() as stack:
        open_field(desktop, program, LETTER, stack)
        wait_until(lambda: shown() == f"{LETTER}|", 20, shown)
        say = stack.enter_context(speaker())
        for words, expected in STEPS:
            assert say(words) == "", (words, shown())
            wait_until(lambda expected=expected: expected in shown(), 5, lambda words=words: (words, shown()))
        # What the program really holds, whatever it tells.
        assert say("select all") == say("copy that") == ""
        wait_until(lambda: clipboard(desktop).split() == EDITED.split(), 5, lambda: clipboard(desktop))


@pytest.mark.parametrize("program", ["mousepad", "writer", "textarea", "rich editor"])
def test_of_a_long_text_only_a_stretch_is_read_and_what_shows_can_be_named(desktop, controls, focus, program):
    filler = "Line {} only fills the page, and so do all of these other words, which nobody is ever going to read."
    text = "\n".join([*map(filler.format, range(1500)), "The end."])
    controls.allow()
    with ExitStack() as stack:
        open_field(desktop, program, text, stack)
        wait_until(lambda: (field := controls.fields.read(focus())) and field.before.endswith("The end."), 60)
        assert len(controls.fields.read(focus()).text) < 2 * REACH
        say = stack.enter_context(speaker())
        assert say("select end") == ""
        window = desktop.run("xdotool", "getactivewindow").strip()
        desktop.run("xdotool", "key", "ctrl+Home", "sleep", "1", "mousemove", "--window", window, "300", "300")
        desktop.run("xdotool", "click", "--repeat", "150", "--delay", "10", "5", "sleep", "1")
        shown = controls.fields.read(focus(), Around.WHAT_SHOWS)
        number = re.search(r"Line (\d+)", shown.after)[1]
        assert not shown.has_caret and int(number) > 30
        assert say(f"select line {number} only") == ""
        assert controls.fields.read(focus()).selected == f"Line {number} only"
