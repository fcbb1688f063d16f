"""Random phrases, changes of focus, faults and sleeps: no key stays down, and none reaches a wrong window."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.desktop.interface import LOCK_SCREEN, FocusedWindow
from app.loop import events
from app.loop.listening.mimic import written_utterance
from engine.errors import DemivoxError
from engine.readings.numbers import say_number
from tests.app.loop.dictating import Engine
from tests.app.loop.rig import Postponed, Rig, library_of
from tests.app.loop.test_pointing import Page
from tests.desktop.fake import FakeDesktop

# "copy" is F1 in the editor and F2 in the terminal, so a key shows which dictionary it came from.
DICTIONARIES = {
    "common": """@always
@chain
alpha = a
long text = abcdefghijklmnopqrstuvwxyz
erase = {backspace*6}
two lines = a{enter}b
slowly = a{wait 700}b
walk = {hold w}{wait 1500}{release w}
run = {hold w}
hold shift = {hold shift}
drag = {drag}
copy = {f1}
switch = {alt+tab}
release = {release}
three times = {times 3}
repeat that = {repeat}
scratch that = {scratch}
stop = {stop}
go to sleep = {sleep}
""",
    "terminal": "@window terminal\n@chain\ncopy = {f2}",
}
PHRASES = [line.partition(" =")[0] for line in DICTIONARIES["common"].splitlines()[2:]]
EDITOR, TERMINAL, POP_UP = FocusedWindow(1, "editor"), FocusedWindow(2, "terminal"), FocusedWindow(3, "pop-up")

utterances = st.lists(st.sampled_from(PHRASES), min_size=1, max_size=4).map(" ".join)
mishaps = st.sampled_from(
    [
        EDITOR,
        TERMINAL,
        POP_UP,
        LOCK_SCREEN,
        "desktop fault",
        "microphone fault",
        "suspend",
        "hotkey",
        "stop",
        "go to sleep",
    ]
)
moments = st.sampled_from(["before", "speaking", 0.3, 1.0]) | st.integers(1, 8)  # seconds or presses into the output
days = st.lists(st.tuples(utterances, st.none() | st.tuples(mishaps, moments)), min_size=1, max_size=6)


class WatchedDesktop(FakeDesktop):
    """Notes each press that goes astray. `meant_for` is kept by the test, not by the loop."""

    def __init__(self):
        super().__init__()
        self.window = self.meant_for = EDITOR
        self.other_window = TERMINAL
        self.astray, self.due = [], None
        self.after_press = self._on_press

    def _on_press(self, pressed):
        wrong_dictionary = pressed == ("f1" if self.window == TERMINAL else "f2")
        if self.window.locked or self.window != self.meant_for or wrong_dictionary:
            self.astray.append((pressed, self.window))
        if self.down[-2:] == ["alt", "tab"]:
            self.meant_for = None  # whichever has the focus once the switch is over
        elif self.due and pressed != "alt":  # no guard can get between the keys of one chord
            presses, mishap = self.due
            self.due = (presses - 1, mishap) if presses > 1 else mishap()

    def set_key(self, key, down):
        self._end_switch(down)
        super().set_key(key, down)
        if down and key.endswith("button"):
            self.meant_for = None  # a click may move the focus

    def type_text(self, text):
        self._end_switch(True)
        super().type_text(text)

    def _end_switch(self, pressing):
        if pressing and self.meant_for is None:
            self.meant_for = self.window


def cause(rig, mishap):
    match mishap:
        case FocusedWindow():
            rig.desktop.window = mishap
        case "desktop fault":
            rig.desktop.fault = "gone"
        case "microphone fault":
            rig.room.fault = "unplugged"
            rig.service.step_listening()
        case "suspend":
            rig.clock.suspended_seconds += 3600
            rig.room.gap = True
            rig.service.step_listening()
        case "hotkey":
            rig.hotkey.press()
        case words:
            rig.hear(words)


def play(rig, words, mishap, moment):
    desktop = rig.desktop
    if moment == "before":
        cause(rig, mishap)
        rig.settle()
    rig.room.hearing, desktop.meant_for = True, desktop.window
    rig.settle()
    if moment == "speaking":
        cause(rig, mishap)
    elif isinstance(moment, float):
        rig.clock.after(moment, lambda: cause(rig, mishap))
    elif isinstance(moment, int):
        desktop.due = moment, lambda: cause(rig, mishap)
    heard = rig.say(words)
    desktop.due, rig.clock.planned, rig.room.hearing = None, [], False
    return heard


def recover(rig):
    rig.desktop.fault = rig.room.fault = ""
    rig.service.set_mode(events.Mode.LISTENING)
    rig.settle()


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    return library_of(tmp_path_factory.mktemp("dictionaries"), DICTIONARIES)


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(day=days)
def test_no_key_stays_down_and_none_goes_astray(library, day):
    desktop = WatchedDesktop()
    rig = Rig(library, desktop, hotkey="ctrl+f9")
    try:
        rig.settle()
        for words, trouble in day:
            held_before = set(desktop.down)
            heard = play(rig, words, *(trouble or (None, None)))
            assert desktop.astray == []
            assert sorted(desktop.down) == sorted([events.Held(()), *rig.told(events.Held)][-1].names)
            if heard and not heard.acted:
                assert set(desktop.down) <= held_before
            if "w" in desktop.down:
                assert desktop.meant_for in (desktop.window, None)
            if rig.state in (events.State.ASLEEP, events.State.OFF, events.State.FAULTY) or desktop.window.locked:
                assert desktop.down == []
            if heard and words.endswith("release"):
                assert desktop.down == []
            assert "internal error" not in rig.service.status.detail
            recover(rig)
    finally:
        rig.close()
    assert desktop.down == []


# Each utterance of such a day types a number of its own, which shows where and when it arrived.
NUMBERED = {"common": "@always\n@list n = 1..40\ntype {$n} = <{$n}>\nsay {$words} = {$words}\nstop = {stop}"}
NUMBERED["common"] += "\nclick {$control} = {click: $control}"
happenings = st.sampled_from(
    [
        *["command", "sentence", "click"] * 3,
        *("text comes", "names come", "output runs", "a second passes", "ten seconds pass"),
        *("hotkey down", "hotkey up", "stop", "gap", "engine fails", EDITOR, TERMINAL),
    ]
)


class SlowDay:
    """Nothing slow gets done unless the day says so."""

    def __init__(self, library, holds):
        self.engine, self.worker, self.page, self.arrived, self.spoken = Engine(), Postponed(), Page(), [], {}
        self.engine.transcribe = self._transcribe
        self.page.names = [say_number(str(number))[0] for number in range(1, 41)]
        self.page.press = lambda control: self._arrive(control.handle + 1) or True
        parts = {
            "dictation_engine": self.engine,
            "workers": {"engine": self.worker},
            "open_controls": lambda: self.page,
        }
        self.rig = Rig(library, parts=parts, hotkey="ctrl+f9" if holds else "", hotkey_mode="hold")
        self.rig.desktop.window, self.holds, self.is_held = EDITOR, holds, False
        self.rig.desktop.is_pasted = lambda text: True  # so that each text arrives whole
        self.rig.desktop.type_text = lambda text: self._arrive(int(text.strip(" <>")))
        self.rig.settle()

    def play(self, happening):
        rig = self.rig
        match happening:
            case "command" | "sentence" | "click" | "stop" if self.is_held or not self.holds:
                self._speak(happening)
            case "text comes":
                self.worker.run()
            case "names come":
                self._run_output()
                rig.name_worker.run()
            case "output runs":
                self._run_output()
            case "a second passes" | "ten seconds pass":
                rig.clock.sleep(1 if happening.startswith("a") else 10)
            case "hotkey down" | "hotkey up" if self.holds:
                self.is_held = happening.endswith("down")
                rig.hotkey.changed(self.is_held)
            case "gap":
                rig.room.gap = True
            case "engine fails":
                self.engine.fault = "It stopped."
            case FocusedWindow():
                rig.desktop.window = happening
        rig.service.step_listening()

    def _speak(self, kind):
        rig, number = self.rig, len(self.spoken) + 1
        name = self.page.names[number - 1]
        words = {"command": f"type {name}", "sentence": "say …", "click": f"click {name}", "stop": "stop"}[kind]
        rig.room.hearing = True
        rig.service.step_listening()
        self._run_output()
        utterance = written_utterance(words, rig.room.listened)
        if kind == "sentence":
            dictated = (replace(utterance.recognitions[0], dictated=slice(0)),)
            utterance = replace(utterance, recognitions=dictated, samples=np.full(1, number, np.float32))
        self.spoken[number] = rig.desktop.window
        rig.hear(replace(utterance, start=1.0))

    def _run_output(self):
        while self.rig.service.step_output():
            pass

    def _transcribe(self, samples, settings, hints):
        fault, self.engine.fault = self.engine.fault, ""
        if fault:
            raise DemivoxError(fault)
        return [] if len(samples) > 1 and samples[0] != samples[-1] else [f"Say {int(samples[0])}"]

    def _arrive(self, number):
        assert not self.is_held and self.rig.desktop.window == self.spoken[number]
        self.arrived.append(number)


@pytest.fixture(scope="module")
def numbered(tmp_path_factory):
    return library_of(tmp_path_factory.mktemp("numbered"), NUMBERED)


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(holds=st.booleans(), day=st.lists(happenings, min_size=5, max_size=30))
def test_every_request_ends_once_in_spoken_order_and_only_in_its_own_window(numbered, holds, day):
    slow = SlowDay(numbered, holds)
    with closing(slow.rig) as rig:
        for happening in ("hotkey down", *day, "hotkey up", *["ten seconds pass", "output runs"] * 2 * len(day)):
            slow.play(happening)
        outcomes = rig.told(events.Heard)
        assert len(outcomes) == len(slow.spoken) and all(heard.acted != bool(heard.reason) for heard in outcomes)
        assert slow.arrived == sorted(set(slow.arrived))
        assert len(slow.arrived) == sum(heard.acted and heard.phrase != "stop" for heard in outcomes)
        assert not any("internal error" in heard.reason for heard in outcomes)
