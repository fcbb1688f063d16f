"""What would be handed to SendInput, against a stand-in for user32. This runs on any platform."""

import ctypes

import pytest

from app.desktop.linux import keys as linux_keys
from app.desktop.windows.keyboard import EXTENDED, KEY_UP, SCAN_CODE, UNICODE, VIRTUAL_KEYS, Input, Keyboard
from engine.actions.keys import KEYS
from engine.errors import DemivoxError

SCAN_CODES = {0x57: 0x11, 0x43: 0x2E, 0x25: 0x4B, 0xA0: 0x2A, 0xA2: 0x1D, 0xBB: 0x0D, 0x67: 0x47}


class User32:
    def __init__(self, layout):
        self.sent, self.blocked, self._layout = [], False, layout
        self.caps_lock, self.focus_class, self.layout_threads = 0, "Edit", []

    def GetForegroundWindow(self):
        return 1

    def GetGUIThreadInfo(self, thread, info):
        info.contents.focus = 5

    def GetClassNameW(self, window, name, size):
        name.value = self.focus_class

    def GetWindowThreadProcessId(self, window, process):
        return 100 + window.value

    def GetKeyboardLayout(self, thread):
        self.layout_threads.append(thread)
        return 3

    def VkKeyScanExW(self, character, layout):
        return self._layout.get(chr(character), -1)

    def GetKeyState(self, key):
        return self.caps_lock

    def ToUnicodeEx(self, key, scan, state, given, size, flags, layout):
        """A dead key gives -1."""
        letter = next((each for each, code in self._layout.items() if code == key), "ф")
        given[0] = ord(letter.upper() if bool(state[0x10]) != bool(state[0x14]) else letter)
        return -1 if letter == "^" else 1

    def MapVirtualKeyExW(self, key, kind, layout):
        return SCAN_CODES.get(key, 0)

    def SendInput(self, count, inputs, size):
        self.sent += [(each.keyboard.key, each.keyboard.scan, each.keyboard.flags) for each in inputs]
        return 0 if self.blocked else count


def tapped(layout, *keys):
    keyboard = Keyboard(user32 := User32(layout))
    for key, down in [*((key, True) for key in keys), *((key, False) for key in reversed(keys))]:
        keyboard.set_key(key, down)
    return user32.sent


def test_every_key_has_a_code_on_windows_and_linux():
    assert set(VIRTUAL_KEYS) == set(linux_keys.NAMED) == set(KEYS)


def test_the_structure_has_the_size_that_windows_demands():
    assert ctypes.sizeof(Input) == {8: 40, 4: 28}[ctypes.sizeof(ctypes.c_void_p)]


def test_keys_go_as_scan_codes_for_games():
    assert tapped({"w": 0x57}, "w") == [(0x57, 0x11, SCAN_CODE), (0x57, 0x11, SCAN_CODE | KEY_UP)]
    assert tapped({}, "left")[0] == (0x25, 0x4B, SCAN_CODE | EXTENDED)
    assert tapped({}, "num7")[0] == (0x67, 0x47, 0), "its scan code alone is Home while Num Lock is off"


def test_a_shifted_character_gets_shift_and_a_russian_layout_the_latin_key():
    assert [key for key, _, flags in tapped({"+": 0x1BB}, "ctrl", "+") if not flags & KEY_UP] == [0xA2, 0xA0, 0xBB]
    assert tapped({}, "ctrl", "c")[1] == (0x43, 0x2E, SCAN_CODE)


def test_text_goes_as_utf_16_and_a_refusal_is_raised():
    keyboard = Keyboard(user32 := User32({}))
    keyboard.type_text("ë😀")
    assert [unit for _, unit, flags in user32.sent if flags == UNICODE] == [0xEB, 0xD83D, 0xDE00]
    user32.blocked = True
    with pytest.raises(DemivoxError, match="blocked"):
        keyboard.type_text("a")


@pytest.mark.parametrize(("caps_lock", "keys"), [(0, [0x57, 0]), (1, [0xA0, 0x57, 0])])
def test_what_the_layout_has_goes_as_real_keys_but_a_dead_key_does_not(caps_lock, keys):
    keyboard = Keyboard(user32 := User32({"w": 0x57, "^": 0xDC}))
    user32.caps_lock = caps_lock
    keyboard.type_text("w^")
    assert [key for key, _, flags in user32.sent if not flags & KEY_UP] == keys


def test_a_held_shift_shifts_text_and_a_held_key_repeats_after_a_while(monkeypatch):
    keyboard = Keyboard(user32 := User32({"w": 0x57}))
    keyboard.set_key("shift", True)
    keyboard.type_text("wë")
    assert [stroke for stroke in user32.sent[1:] if not stroke[2] & KEY_UP] == [
        (0x57, 0x11, SCAN_CODE),
        (0, 0xCB, UNICODE),
    ]
    keyboard.set_key("left", True)
    count = len(user32.sent)
    for seconds in (60, 0):
        monkeypatch.setattr("app.desktop.windows.keyboard._REPEAT_AFTER_SECONDS", seconds - 1)
        keyboard.repeat_held()
    assert user32.sent[count - 1 :] == [(0x25, 0x4B, SCAN_CODE | EXTENDED)] * 2


@pytest.mark.parametrize(("focus_class", "pauses"), [("Edit", 0), ("RichEditD2DPT", 2)])
def test_the_focused_control_gives_the_layout_and_the_new_notepad_gets_pauses(monkeypatch, focus_class, pauses):
    user32, slept = User32({"w": 0x57}), []
    user32.focus_class = focus_class
    monkeypatch.setattr("time.sleep", slept.append)
    Keyboard(user32).type_text("ww")
    assert (set(user32.layout_threads), len(slept)) == ({105}, pauses)
