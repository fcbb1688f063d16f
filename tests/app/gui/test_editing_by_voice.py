"""Each verb, in one utterance, on text that demivox never typed."""

import sys
from contextlib import ExitStack, closing

import pytest

from app.desktop.choice import desktop_opener, open_controls
from app.settings import save_settings
from tests.app.gui.test_end_to_end import is_shown, say_until, start_app
from tests.desktop.processes import SPEECH, wait_until
from tests.desktop.programs import start_accessibility
from tests.desktop.speaking import have_done, say
from tests.desktop.text_fields import PROGRAMS, clipboard, open_field
from tests.engine.editing.marked import marked

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="AT-SPI is Linux's")

LETTER = "Dear Margaret,\n\nThe old warehouse is almost full. We need another building by Monday.\nWe Thank You"
STEPS = {
    "select-warehouse": "old [warehouse] is",
    "go-before-another": "need |another",
    "go-after-margaret": "Margaret|,",
    "delete-almost": "warehouse is full",
    "capitalize-warehouse": "old Warehouse is",
    "upper-case-building": "another BUILDING by",
    "lower-case-thank-you": "We thank you",
    "replace-monday-with-friday": "by Friday.",
    "insert-really-before-need": "We really need",
    "insert-morning-after-friday": "by Friday morning.",
    "cut-another": "need BUILDING",
    "correct-margaret": "Dear [Margaret],",
    "copy-warehouse": "old [Warehouse] is",
}
FORMATS = {"bold-margaret": "Margaret", "italic-warehouse": "Warehouse", "underline-building": "BUILDING"}


@pytest.mark.parametrize("program", PROGRAMS)
def test_each_verb_takes_one_utterance(whisper, desktop, monkeypatch, program):
    for name, value in start_accessibility(desktop).items():
        monkeypatch.setenv(name, value)
    save_settings(dictation_model=whisper)
    with ExitStack() as stack:
        open_field(desktop, program, LETTER, stack)
        fields, opened = (
            stack.enter_context(closing(open_controls())).fields,
            stack.enter_context(closing(desktop_opener()())),
        )
        listener = desktop.listen("--json")

        def shown():
            field = fields.read(opened.focus())
            return marked(field).replace("  ", " ") if field else ""  # only Writer cuts a space along

        for recording, expected in STEPS.items():
            have_done(desktop, listener, f"editing/{recording}")
            wait_until(lambda expected=expected: expected in shown() or expected in shown().replace("|", ""), 5, shown)
        assert clipboard(desktop) == "Warehouse"
        is_rich = program in ("writer", "rich editor")
        for recording in FORMATS:
            reason = say(desktop, listener, f"editing/{recording}")
            assert reason == "" if is_rich else "only plain text" in reason
        if is_rich:
            desktop.run("xdotool", "key", "ctrl+a", "ctrl+c", "sleep", "1")
            page = clipboard(desktop, "text/html")
            assert all(f">{word}</{tag}>" in page for tag, word in zip("biu", FORMATS.values(), strict=True)), page


def test_a_draft_is_written_revised_and_sent_to_a_program_that_cannot_be_read(whisper, desktop):
    save_settings(introduced=True, dictation_model=whisper)
    start_app(desktop)
    received = desktop.terminal()
    say_until(desktop, "editing/show-draft", lambda: desktop.focused_title().startswith("Draft"))
    desktop.run("xdotool", "type", "It is almost\rfull")
    desktop.speak(SPEECH / "editing/delete-almost.flac", SPEECH / "editing/send-draft.flac")
    wait_until(lambda: received.read_text() == "It is full", seen=received.read_text)
    assert not is_shown(desktop, "Draft")
