"""A program, a macro and a script, by voice alone in real programs."""

import sys

import pytest

from app.settings import save_settings
from app.store import own_commands
from app.store.folders import dictionaries_folder
from tests.app.gui.test_end_to_end import is_shown, say_until, start_app
from tests.app.loop.test_scripts import write
from tests.desktop.processes import require, wait_until
from tests.desktop.programs import start_accessibility, start_program
from tests.desktop.speaking import have_done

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
WRITING = [f"code/{number:02}" for number in range(1, 15)]  # tests/speech/README.md has their words


def test_a_function_is_written_in_an_editor_and_run_in_a_terminal(whisper, desktop):
    require(mousepad="mousepad")
    start_accessibility(desktop)
    save_settings(dictation_model=whisper, sensitivity=0.7)  # this tests the app, and not a model's last decimal
    file = desktop.folder / "x.py"
    file.touch()
    desktop.terminal(script="exec sh -i > printed")
    start_program(desktop, "x.py", "mousepad", file)
    listener = desktop.listen("--json")
    utterances = have_done(desktop, listener, *WRITING, "save-file", tries=2)
    # An utterance that was done only as far as its "new line", and then said again, leaves an empty one.
    lines = PROGRAM.splitlines()
    wait_until(lambda: [each for each in file.read_text().splitlines() if each.strip()] == lines, 10, file.read_text)
    utterances += have_done(
        desktop, listener, "switch-window", "code/run-python", "code/file-name", "press-enter", tries=2
    )
    assert utterances <= 30
    wait_until(lambda: (desktop.folder / "printed").read_text() == "small\n12\n", 20, lambda: listener.output)


def test_a_macro_is_recorded_saved_and_used(whisper, desktop):
    save_settings(introduced=True, dictation_model=whisper)
    start_app(desktop)
    editor = desktop.editor()
    desktop.speak("code/start-recording", "back-space", "save-file")
    editor.wait_for_keys("Backspace", "Ctrl+S")
    say_until(desktop, "code/stop-recording", lambda: desktop.focused_title().startswith("New command"))
    desktop.speak("code/finish-the-job")
    say_until(desktop, "code/save", lambda: not is_shown(desktop, "New command"))
    assert "finish the job = {backspace}{mod+s}" in (dictionaries_folder() / f"{own_commands.NAME}.txt").read_text()
    say_until(desktop, "code/finish-the-job", lambda: editor.keys[2:4] == ["Backspace", "Ctrl+S"])


def test_a_scripts_action_and_list_are_used(desktop):
    script = "from app.api import *\n@values\ndef branch(): return {'main line': 'main'}\n"
    script += "@action\ndef switch(keys, name): keys.type(f'{name} in {keys.window().title}'); keys.press('mod+s')"
    write(script, "@always\ncheck out {$branch} = {call switch: $branch}")
    save_settings(scripts=True)
    editor, _ = desktop.editor(), desktop.listen()
    say_until(desktop, "code/check-out-main-line", lambda: "Ctrl+S" in editor.keys)
    assert editor.text == "main in editor"
