"""Keys and the mouse on a real X server, read back from real windows."""

import signal
import string
from contextlib import closing

import pytest

from app.desktop.choice import desktop_opener
from app.desktop.interface import Area, Unsupported
from engine.actions.keys import KEYS
from engine.errors import DemivoxError
from tests.desktop.processes import require, wait_until

pytest.importorskip("Xlib")
TEXT = f"{string.punctuation} 019 azqwym AZQWYM ëßé€ Съешь α日😀"


@pytest.fixture
def keys(desktop):
    with closing(desktop_opener()()) as opened:
        yield opened


def chord(keys, *names):
    for name in names:
        keys.set_key(name, True)
    for name in reversed(names):
        keys.set_key(name, False)


def pressed_keys():
    from app.desktop.x11.display import connect

    with closing(connect()) as display:
        return sum(bits.bit_count() for bits in display.query_keymap())


def modifier_state():
    from app.desktop.x11.display import connect

    with closing(connect()) as display:
        return display.screen().root.query_pointer().mask


def type_in_step(keys, read):
    """A few characters at a time, so that a test machine that is starved cannot miss a passing key binding."""
    before = read()
    for end in range(12, len(TEXT) + 12, 12):
        keys.type_text(TEXT[end - 12 : end])
        wait_until(lambda end=end: read() == before + TEXT[:end], seen=read)


@pytest.mark.parametrize("layout", ["us", "de", "fr", "ru"])
def test_typing_is_exact_under_each_layout_with_and_without_caps_lock(desktop, keys, layout):
    desktop.run("setxkbmap", layout)
    received, editor = desktop.terminal(), desktop.editor()
    type_in_step(keys, lambda: editor.text)
    chord(keys, "capslock")
    desktop.focus("terminal")
    type_in_step(keys, lambda: received.read_text(errors="ignore"))
    assert modifier_state() == 2, "Caps Lock is on again"
    assert pressed_keys() == 0


def test_typing_is_exact_in_the_second_of_two_layouts(desktop, keys):
    desktop.run("setxkbmap", "us,ru", "-option", "grp:alt_shift_toggle")
    editor = desktop.editor()
    chord(keys, "alt", "shift")
    assert modifier_state() >> 13 == 1
    type_in_step(keys, lambda: editor.text)


@pytest.mark.parametrize(("layout", "code"), [("us", 52), ("de", 29), ("fr", 25), ("ru", 52)])
def test_a_shortcut_uses_the_key_that_has_its_letter(desktop, keys, layout, code):
    editor = desktop.editor()
    chord(keys, "f5")
    desktop.run("setxkbmap", layout)  # while demivox runs
    chord(keys, "ctrl", "z")
    wait_until(lambda: len(editor.keys) == 2)
    assert editor.reports("code")[1] == code
    assert editor.keys[1].startswith("Ctrl+")


def test_named_keys_arrive_and_none_stays_down(desktop, keys):
    editor = desktop.editor()
    for names in (["ctrl", "shift", "t"], ["pageup"], ["f13"], ["num7"], ["ctrl", "+"], ["volumeup"]):
        chord(keys, *names)
    editor.wait_for_keys("Ctrl+Shift+T", "PgUp", "F13", "Num+7", "Ctrl+Shift++", "Volume Up")
    for name in KEYS:
        chord(keys, name)
    assert pressed_keys() == 0


def test_spare_keycodes_are_given_back(desktop):
    from app.desktop.x11.display import connect

    def is_bound():
        with closing(connect()) as display:
            return bool(display.keysym_to_keycode(0x1000000 + ord("語")))

    with closing(desktop_opener()()) as keys:
        keys.type_text("語")
        assert is_bound()
    assert not is_bound()


@pytest.mark.parametrize(("layouts", "switches"), [("de", 0), ("us,de", 1), ("us,ru,de", 2)])
def test_altgr_characters_come_from_their_own_keys(desktop, keys, layouts, switches):
    desktop.run("setxkbmap", layouts, "-option", "grp:alt_shift_toggle")
    editor = desktop.editor()
    for _ in range(switches):
        chord(keys, "alt", "shift")
    keys.type_text("@[]")
    keys.set_key("shift", True)
    keys.type_text("a@b")
    keys.set_key("shift", False)
    editor.wait_for_text("@[]A@B")
    assert [code for code in editor.reports("code") if code not in (92, 108)][-6:] == [24, 17, 18, 38, 24, 56]
    assert pressed_keys() == 0


def test_a_program_that_stalls_gets_every_character_however_many_are_outside_the_layout(desktop, keys):
    editor, text = desktop.editor(), "".join(map(chr, range(0x4E00, 0x4E40)))
    editor.program.send_signal(signal.SIGSTOP)
    ready = keys.prepare_text(text)
    keys.type_text(text[:ready])
    for _ in range(120):  # each waits a moment: together, longer than any timer that might free the keycodes
        assert keys.focus() and keys.prepare_text(text[ready:]) == 0
    editor.program.send_signal(signal.SIGCONT)
    keys.type_text(text[ready:])
    editor.wait_for_text(text)


def test_the_spare_keycodes_of_a_killed_run_are_used_again(desktop, keys):
    many = "".join(map(chr, range(0x4E00, 0x4E40)))
    assert keys.prepare_text(many) < len(many)  # and it never gives them back
    editor = desktop.editor()
    with closing(desktop_opener()()) as later:
        later.type_text("語")
        editor.wait_for_text("語")


def test_the_user_s_keys_and_clicks_are_told_from_ours_and_from_the_hotkey(desktop, keys):
    desktop.terminal()
    keys.type_text("aA語")
    chord(keys, "ctrl", "left")
    assert keys.user_typed(hotkey_presses=0) is False
    for by_hand, hotkey_presses, typed in (("x", 0, True), ("ctrl+F9", 1, False)):
        desktop.run("xdotool", "key", by_hand)
        assert keys.user_typed(hotkey_presses=hotkey_presses) is typed
    # Clicks come last: the server holds them back until the window manager has seen the one before.
    keys.click("left", 2)
    keys.scroll(0, 1)
    assert keys.user_typed(hotkey_presses=0) is False
    desktop.run("xdotool", "click", "1")
    wait_until(lambda: keys.user_typed(hotkey_presses=0))


def test_the_window_manager_works_the_windows_and_no_key_reaches_them(desktop, keys):
    from app.desktop.x11.display import connect

    def states():
        with closing(connect()) as display:
            window = display.create_resource_object("window", second)
            found = window.get_full_property(display.get_atom("_NET_WM_STATE"), 0)
            return {display.get_atom_name(atom).removeprefix("_NET_WM_STATE_") for atom in found.value}

    received = [desktop.terminal("first"), desktop.terminal("second")]
    second = keys.focus().id
    for request, title, state in [
        ("maximize window", "second", "MAXIMIZED_VERT"),
        ("full screen", "second", "FULLSCREEN"),
        ("minimize window", "first", "HIDDEN"),
        ("switch window", "second", None),
        ("next workspace", "", None),
        ("previous workspace", "second", None),
        ("close window", "first", None),
        ("show desktop", "", None),
    ]:
        keys.manage_window(request)
        wait_until(
            lambda t=title, s=state: desktop.focused_title() == t and (not s or s in states()), seen=lambda r=request: r
        )
    with pytest.raises(Unsupported):
        keys.manage_window("close window")
    assert [each.read_bytes() for each in received] == [b"", b""]


@pytest.mark.parametrize(
    ("size", "kind", "grabs", "locked"),
    [
        ((1280, 800), "plain", True, True),  # as i3lock
        ((1, 1), "unseen", True, True),  # as xtrlock
        ((200, 300), "plain", True, False),  # a menu
        ((1280, 800), "cut out", True, False),  # the mouse grid over a menu
        ((1280, 800), "plain", False, False),
    ],
)
def test_a_locker_is_told_from_a_menu(desktop, keys, size, kind, grabs, locked):
    from Xlib import X
    from Xlib.ext import shape

    from app.desktop.x11.display import connect

    desktop.terminal()
    with closing(connect()) as display:
        window_class = X.InputOnly if kind == "unseen" else X.InputOutput
        window = display.screen().root.create_window(0, 0, *size, 0, 0, window_class, override_redirect=True)
        if kind == "cut out":
            window.shape_rectangles(shape.SO.Set, shape.SK.Bounding, 0, 0, 0, [(0, 0, 9, 9)])
        window.map()
        if grabs:
            assert window.grab_keyboard(False, X.GrabModeAsync, X.GrabModeAsync, X.CurrentTime) == X.GrabSuccess
        display.sync()
        assert keys.focus().locked is locked
    wait_until(lambda: keys.focus().title == "terminal")


def test_connecting_neither_takes_over_standard_output_nor_prints_to_it(monkeypatch, capsys, tmp_path):
    from Xlib import xauth

    from app.desktop.x11 import display

    def open_display(name):
        print("a line of JSON, from another thread")
        xauth.Xauthority(tmp_path / "empty")  # python-xlib warns of this
        raise OSError

    (tmp_path / "empty").touch()
    monkeypatch.setenv("DISPLAY", ":unused")
    monkeypatch.setattr(display, "Display", open_display)
    with pytest.raises(DemivoxError, match="cannot be reached"):
        display.connect()
    assert capsys.readouterr().out == "a line of JSON, from another thread\n"


def test_a_key_left_down_by_a_killed_run_is_lifted(desktop):
    desktop.run("xdotool", "keydown", "ctrl")
    assert pressed_keys()
    desktop_opener()().close()
    assert pressed_keys() == 0


def test_the_mouse_clicks_drags_and_scrolls(desktop, keys):
    editor = desktop.editor()
    assert keys.monitors() == [Area(0, 0, 1280, 800)]
    keys.move_to(640, 400)
    keys.set_button("left", True)
    keys.move_by(-30, 20)
    keys.set_button("left", False)
    keys.click("middle", 2)
    keys.scroll(0, 1)
    assert wait_until(lambda: editor.reports("wheel")) == [[0, -120]]
    assert editor.reports("press")[0] == ["LeftButton", 640, 400]
    assert editor.reports("release")[0] == ["LeftButton", 610, 420]
    assert editor.reports("double") == [True]


def test_the_focus_and_its_title_are_followed(desktop, keys):
    desktop.terminal("first")
    first = wait_until(lambda: keys.focus().title == "first" and keys.focus())
    assert first.program == "xterm"
    desktop.terminal("second")
    wait_until(lambda: keys.focus().title == "second")
    assert keys.focus().id != first.id
    desktop.run("xdotool", "getactivewindow", "set_window", "--name", "renamed")
    wait_until(lambda: keys.focus().title == "renamed")


def test_a_lost_display_is_a_message(desktop, keys):
    desktop.server.end()
    with pytest.raises(DemivoxError, match="connection to the X display was lost"):
        keys.type_text("a")
    with pytest.raises(DemivoxError, match="cannot be reached"):
        desktop_opener()()


def test_no_display_is_a_message():
    with pytest.raises(DemivoxError, match="neither DISPLAY nor WAYLAND_DISPLAY"):
        desktop_opener()()


def test_a_real_locker_is_a_locked_screen(desktop, keys):
    require(i3lock="i3lock")
    desktop.terminal()
    program = desktop.start("i3lock", "--nofork")
    wait_until(lambda: keys.focus().locked, 20, lambda: program.output)
