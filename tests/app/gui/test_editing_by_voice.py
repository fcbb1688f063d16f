"""Each verb, in one utterance, on text that demivox never typed."""

import re
import sys
from contextlib import ExitStack

import pytest

from app.settings import save_settings
from tests.desktop.processes import wait_until
from tests.desktop.speaking import User
from tests.desktop.text_fields import PROGRAMS, clipboard, open_field
from tests.engine.editing.marked import marked

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="AT-SPI is Linux's")

LETTER = "Dear Margaret,\n\nThe old warehouse is almost full. We need another building by Monday.\nWe Thank You"
STEPS = {
    "select warehouse": "old [warehouse] is",
    "go before another": "need |another",
    "go after margaret": "Margaret|,",
    "delete almost": "warehouse is full",
    "capitalize warehouse": "old Warehouse is",
    "upper case building": "another BUILDING by",
    "lower case thank you": "We thank you",
    "replace monday with <Friday>": "by Friday.",
    "insert <really> before need": "We really need",
    "insert <morning> after friday": "by Friday morning.",
    "cut another": "need BUILDING",
    "correct margaret": "Dear [Margaret],",
    "copy warehouse": "old [Warehouse] is",
}
FORMATS = {"bold margaret": "Margaret", "italic warehouse": "Warehouse", "underline building": "BUILDING"}


@pytest.mark.parametrize(("program", "is_spoken"), [*((program, False) for program in PROGRAMS), ("mousepad", True)])
def test_each_verb_takes_one_utterance(request, desktop, focused_field, program, is_spoken):
    def outcome_of(words):
        if is_spoken:
            return user.try_speaking(f"editing/{'-'.join(re.findall('[a-z]+', words.lower()))}")
        return user.try_saying(words)

    if is_spoken:
        save_settings(dictation_model=request.getfixturevalue("whisper"))
    with ExitStack() as stack:
        open_field(desktop, program, LETTER, stack)
        user = User(desktop, "listen")

        def shown():
            return marked(focused_field()).replace("  ", " ")  # only Writer cuts a space along

        for words, expected in STEPS.items():
            assert outcome_of(words).reason == "", words
            if program == "rich editor" and words.startswith("replace monday"):  # there it is a link, so it asks
                assert "holds a link" in user.texts("Hint")[-1]
                user.say("one")
            wait_until(lambda expected=expected: expected in shown() or expected in shown().replace("|", ""), 20, shown)
        wait_until(lambda: clipboard(desktop) == "Warehouse", 20, lambda: clipboard(desktop))
        is_rich = program in ("writer", "rich editor")
        for words in FORMATS:
            reason = outcome_of(words).reason
            assert reason == "" if is_rich else "only plain text" in reason
        if is_rich:
            desktop.run("xdotool", "key", "ctrl+a", "ctrl+c")
            wait_until(lambda: "Dear" in clipboard(desktop))
            page = re.sub(r"</(\w)><\1>", "", clipboard(desktop, "text/html"))  # a word may be in two runs
            assert all(f">{word}</{tag}>" in page for tag, word in zip("biu", FORMATS.values(), strict=True)), page


def test_a_draft_is_written_revised_and_sent_to_a_program_that_cannot_be_read(desktop):
    save_settings(introduced=True)
    user, received = User(desktop), desktop.terminal()
    user.say("show draft")
    desktop.wait_for_focus("Draft")
    desktop.run("xdotool", "type", "It is almost full")
    user.say("delete almost", "send draft")
    wait_until(lambda: received.read_text() == "It is full", seen=received.read_text)
    assert not desktop.shows("Draft")
