"""A program, a macro and a script, by voice alone in real programs."""

import sys

import pytest

from app.settings import save_settings
from app.store import own_commands
from app.store.folders import dictionaries_folder
from tests.app.loop.test_scripts import write
from tests.desktop.processes import require, wait_until
from tests.desktop.programs import start_accessibility, start_program
from tests.desktop.speaking import User

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="AT-SPI is Linux's")

PROGRAM = """def add_up(numbers):
    total = 0
    for n in numbers:
        if n >= 2:
            total += n
        else:
            print("small")
    print(total)
    return total
add_up([1, 5, 7])"""
WRITING = (
    "snippet function snake case <add up>",
    "next place lower words <numbers> next place",
    "snake case <total> equals zero",
    "new line snippet for loop november",
    "next place name numbers next place",
    "snippet condition november is at least two",
    "next place name total plus equals november",
    "new line indent less snippet otherwise",
    "snippet print double quotes",
    "snake case <small>",
    "new line indent less indent less snippet print name total",
    "new line keyword return name total",
    "new line indent less name add up round brackets",
    "square brackets one comma space five comma space seven",
)


def test_a_function_is_written_in_an_editor_and_run_in_a_terminal(desktop):
    require(mousepad="mousepad")
    start_accessibility(desktop)
    file = desktop.folder / "x.py"
    file.touch()
    desktop.terminal(script="exec sh -i > printed")
    start_program(desktop, "x.py", "mousepad", file)
    user = User(desktop, "listen")

    user.say(*WRITING, "save file")
    wait_until(lambda: file.read_text().rstrip() == PROGRAM, seen=file.read_text)
    user.say("switch window")
    desktop.wait_for_focus("terminal")
    user.say("run python", "x-ray dot sign papa yankee", "press enter")
    printed = desktop.folder / "printed"
    wait_until(lambda: printed.read_text() == "small\n12\n", seen=printed.read_text)


def test_a_macro_is_recorded_saved_and_used(whisper, desktop, focused_field):
    save_settings(introduced=True, dictation_model=whisper)
    user, editor = User(desktop), desktop.editor()

    user.say("start recording", "back space", "save file")
    editor.wait_for_keys("Backspace", "Ctrl+S")
    user.say("stop recording")
    desktop.wait_for_focus("New command")
    desktop.speak("code/finish-the-job")
    wait_until(lambda: focused_field().text == "finish the job", seen=focused_field)
    user.say("save")
    wait_until(lambda: not desktop.shows("New command"))
    assert "finish the job = {backspace}{mod+s}" in (dictionaries_folder() / f"{own_commands.NAME}.txt").read_text()

    user.wait_for_phrase("finish the job")
    desktop.wait_for_focus("editor")
    user.speak("code/finish-the-job")
    editor.wait_for_keys("Backspace", "Ctrl+S", "Backspace", "Ctrl+S")


def test_a_scripts_action_and_list_are_used(desktop):
    script = "from app.api import *\n@values\ndef branch(): return {'main line': 'main'}\n"
    script += "@action\ndef switch(keys, name): keys.type(f'{name} in {keys.window().title}'); keys.press('mod+s')"
    write(script, "@always\ncheck out {$branch} = {call switch: $branch}")
    save_settings(scripts=True)
    editor, user = desktop.editor(), User(desktop, "listen")

    user.wait_for_phrase("check out {$branch}")
    user.say("check out main line")
    wait_until(lambda: "Ctrl+S" in editor.keys)
    assert editor.text == "main in editor"
