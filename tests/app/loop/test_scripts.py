"""The user's Python, in its real process."""

import re
import time
from contextlib import closing
from pathlib import Path

import pytest

from app import api
from app.cli import main
from app.loop.events import Notice
from app.scripts import process
from app.settings import save_settings
from app.store.dictionaries import Library
from app.store.folders import dictionaries_folder, scripts_folder
from tests.app.loop.fake_editor import FakeEditor
from tests.app.loop.rig import Rig, SameThread

SCRIPT = """import os, sys, time
from app.api import action, values
print("noise")
@action
def show(keys, first="-", second="-"):
    keys.type(f"{{{first}|{second}|{keys.window().title}}}")
@action
def fail(keys):
    1 / 0
@action
def leave(keys):
    sys.exit(3)
@action
def crash(keys):
    os._exit(3)
@action
def hang(keys):
    time.sleep(99)
@action
def mistype(keys):
    keys.press("contrl+x")
@action
def flood(keys):
    while True:
        keys.type("x")
@values
def branch():
    return {"main line": "main, too", "feature/log-in": "log-in", "???": "unsayable"}
"""
LINES = "@always\n@list side = left\nshow {$branch} {$side}? = {call show: $branch, $side}\ncomma = ,\n"
LINES += "".join(
    f"now {name} = {{call {name}}}\n" for name in ("fail", "leave", "crash", "hang", "mistype", "flood", "nothing")
)


def write(script, lines):
    for folder, name, text in ((scripts_folder(), "mine.py", script), (dictionaries_folder(), "mine.txt", lines)):
        folder.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


@pytest.fixture
def rig():
    write(SCRIPT, LINES)
    with closing(Rig(Library(dictionaries_folder()), parts={"workers": {"lists": SameThread()}}, scripts=True)) as rig:
        rig.wait(2)
        yield rig


def test_an_action_gets_the_slots_in_order_and_a_list_its_values(rig):
    for words in ("show main line left", "show feature log in"):
        assert rig.say(words).acted
    assert rig.desktop.text == "{main, too|left|notes}{log-in|-|notes}" and not rig.told(Notice)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("fail", "mine.py:9: ZeroDivisionError"),
        ("leave", "mine.py:12: the script exited"),
        ("crash", "mine.py:13: the script ended its process"),
        ("hang", "mine.py:18: the script did nothing"),
        ("mistype", 'mine.py:21: unknown key "contrl"'),
        ("nothing", 'has an @action called "nothing"'),
    ],
)
def test_a_fault_costs_that_command_alone_and_names_its_line(rig, monkeypatch, name, cause):
    with monkeypatch.context() as patch:
        patch.setattr(process, "HANG_SECONDS", 1 if name == "hang" else 30)
        assert cause in rig.say(f"now {name}").reason
    assert rig.say("show main line").acted


@pytest.mark.parametrize("cause", ["stopped", "focus moved"])
def test_what_it_sends_passes_the_guard_and_stop(rig, cause):
    def interrupt(_):
        if len(rig.desktop.text) == 5 and cause == "stopped":
            rig.hear("stop")
        elif len(rig.desktop.text) == 5:
            rig.desktop.window = rig.desktop.other_window

    rig.desktop.after_press = interrupt
    rig.say("now flood")
    assert rig.desktop.text == "xxxxx" and any(cause in getattr(event, "reason", "") for event in rig.events)


def test_a_script_is_read_again_when_it_is_saved_and_a_broken_one_spares_the_others(rig):
    time.sleep(0.01)
    write(SCRIPT.replace("main line", "trunk line"), LINES)
    (scripts_folder() / "a.py").write_text("import os\nos._exit(1)")
    (scripts_folder() / "b.py").write_bytes("# é\r\ndef (".encode("utf-16"))
    rig.wait(3)
    assert rig.say("show trunk line").acted
    assert "a.py: the script ended" in rig.told(Notice)[0].text and "b.py:2: SyntaxError" in rig.told(Notice)[0].text


def test_nothing_is_run_until_it_is_allowed(tmp_path, capsys):
    write(f"open({str(tmp_path / 'ran')!r}, 'w')\n{SCRIPT}", LINES)
    with closing(Rig(Library(dictionaries_folder()), parts={"workers": {"lists": SameThread()}})) as rig:
        assert "scripts are off" in rig.say("now fail").reason
    assert main(["check", "mine"]) == 1 and not (tmp_path / "ran").exists()
    save_settings(scripts=True)
    capsys.readouterr()
    main(["check", "mine"])
    (error,) = re.findall("error: (.*)", capsys.readouterr().out)
    assert 'called "nothing"' in error


def test_the_examples_of_the_manual_work():
    page = (Path(__file__).parents[3] / "docs/scripts.md").read_text()
    (script, trial), (lines,) = (re.findall(rf"(?s)```{kind}\n(.*?)```", page) for kind in ("python", "text"))
    write(script, lines)
    save_settings(scripts=True)
    exec(trial, {})
    with closing(Rig(Library(dictionaries_folder()), parts={"workers": {"lists": SameThread()}}, scripts=True)) as rig:
        rig.wait(2)
        assert rig.say("stamp it long").acted and rig.say("check out main line").acted
        assert re.fullmatch(r"\d\d \w+ \d{4}git switch main", rig.desktop.text)


def test_the_examples_on_the_page_about_code_do_what_it_says():
    page = (Path(__file__).parents[3] / "docs/code.md").read_text()
    examples = re.findall(r"(?m)^\| “(.*?)” \| `(.*?)` \|$", page)
    assert len(examples) > 5
    for words, code in examples:
        keys = "".join(result.keys for result in api.mimic(words, window="mousepad a.py"))
        with closing(Rig(Library(dictionaries_folder()), editor := FakeEditor("|"))) as rig:
            write("", f"@always\ntry it = {keys.replace('{caret})', '{caret}){wait 1}')}")
            rig.wait(1)
            assert rig.say("try it").acted and editor.field.text == code
