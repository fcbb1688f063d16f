"""What every back end must do, with the same Qt window."""

import os
import re
import sys
import time
from contextlib import ExitStack, closing, suppress

import numpy as np
import pytest

from app.desktop.choice import desktop_opener
from app.desktop.interface import Area
from app.desktop.macos.controls import MacControls
from app.desktop.picture.reading import read as read_picture
from app.loop.output.snapping import area_for
from engine.actions.keys import SHORTCUT_KEY
from engine.editing.field import FieldKind, Span
from engine.errors import DemivoxError
from tests.desktop import backends
from tests.desktop.processes import DEMIVOX, wait_until

TEXT = "😀 The old warehouse\nis full."
HOLDS_SHIFT_AND_THE_BUTTON = """
import time
from app.desktop.choice import desktop_opener
desktop = desktop_opener()()
desktop.set_key("shift", True)
desktop.set_button("left", True)
time.sleep(600)
"""
UNDER_WINE = sys.platform == "win32" and "WINEPREFIX" in os.environ


@pytest.fixture(
    scope="module",
    params=[*backends.IN_MEMORY, *(pytest.param(name, marks=pytest.mark.live) for name in backends.LIVE)],
)
def backend(request):
    with ExitStack() as stack:
        yield backends.start(request.param, stack)


@pytest.fixture(autouse=True)
def home(backend):
    """The back end's own, since it holds the portal's token."""


@pytest.fixture
def open_editor(backend):
    with ExitStack() as stack:
        yield lambda title="notes", text="": backend.editor(title, text, stack)


def press(desktop, *keys):
    for key, down in [*((key, True) for key in keys), *((key, False) for key in reversed(keys))]:
        desktop.set_key(key, down)


def send_button(backend):
    def found():
        with suppress(DemivoxError):
            return [each for each in backend.controls.showing(backend.desktop.focus()) if each.name == "Send"]

    backend.controls.window_outlines = lambda: backend.desktop.window_outlines(backend.desktop.focus())
    return backend.controls.located(wait_until(found, 20))[0]


def test_text_arrives_as_it_is(backend, open_editor):
    editor = open_editor()
    for text in ("Coffee, <A1> ", "Zoë 日本 😀"):
        backend.desktop.type_text(text)
    wait_until(lambda: editor.text == "Coffee, <A1> Zoë 日本 😀", 10, lambda: editor.text)


def test_caps_lock_does_not_alter_text_and_stays_on(backend, open_editor):
    if backend.name not in backends.LIVE:
        pytest.skip("it has no Caps Lock")
    editor = open_editor()
    press(backend.desktop, "capslock")
    try:
        time.sleep(0.2)
        for text in ("Dear ", "S", "a", "m", ", "):
            backend.desktop.type_text(text)
        press(backend.desktop, "x")
        wait_until(lambda: editor.text == "Dear Sam, X", 10, lambda: editor.text)
    finally:
        press(backend.desktop, "capslock")


def test_what_a_killed_demivox_held_is_up_after_the_next_start(backend, open_editor):
    if backend.name not in backends.LIVE:
        pytest.skip("it needs a second process")
    editor = open_editor()
    backend.desktop.move_to(*backend.desktop.window_area(backend.desktop.focus()).centre)
    killed = backend.host.start(sys.executable, "-c", HOLDS_SHIFT_AND_THE_BUTTON)
    wait_until(lambda: editor.reports("press"), 60, lambda: killed.output)
    killed.kill()
    killed.wait()
    with closing(desktop_opener()()):
        wait_until(lambda: editor.reports("release"), 10)
    backend.desktop.type_text("up")
    wait_until(lambda: editor.text == "up", 10, lambda: editor.text)


def test_chords_and_named_keys_arrive(backend, open_editor):
    editor = open_editor()
    press(backend.desktop, "super" if isinstance(backend.controls, MacControls) else SHORTCUT_KEY, "shift", "j")
    press(backend.desktop, "f5")
    press(backend.desktop, "left")
    wait_until(
        lambda: [key.replace("Num+", "") for key in editor.keys] == ["Ctrl+Shift+J", "F5", "Left"],
        10,
        lambda: editor.keys,
    )


def test_the_focus_is_followed_and_given(backend, open_editor):
    open_editor("first")
    first = backend.desktop.focus()
    open_editor("second")
    assert backend.desktop.focus().id != first.id and first.program
    backend.desktop.activate(next(each for each in backend.desktop.windows() if each.id == first.id))
    wait_until(lambda: backend.desktop.focus() == first, 10, backend.desktop.focus)


def test_a_window_goes_where_it_is_put(backend, open_editor):
    open_editor()
    desktop, window = backend.desktop, backend.desktop.focus()
    for place in ("right", "bottom left"):
        wanted = area_for(place, desktop.window_area(window), desktop.work_areas())
        desktop.place_window(window, wanted)
        wait_until(
            lambda wanted=wanted: desktop.window_area(window) == wanted,
            10,
            lambda wanted=wanted: (wanted, desktop.window_area(window)),
        )


def test_a_control_is_found_where_it_is_and_the_pointer_works_it(backend, open_editor):
    if backend.name == "fake":
        pytest.skip("it has no controls")
    editor, desktop = open_editor(), backend.desktop
    desktop.place_window(desktop.focus(), Area(300, 200, 500, 300))
    wait_until(  # a busy program lays its window out late
        lambda: send_button(backend).area.y < 600,
        seen=lambda: (desktop.window_area(desktop.focus()), send_button(backend).area),
    )
    time.sleep(1)
    send = send_button(backend)
    for x, y in ((4, 4), (send.area.width - 4, send.area.height - 4)):
        desktop.move_to(send.area.x + x, send.area.y + y)
        time.sleep(0.5)
        desktop.click("left", 1)
    wait_until(lambda: len(editor.reports("clicked")) == 2, 10, lambda: (send, editor.reports("press")))
    desktop.move_by(0, -120)
    time.sleep(0.2)
    desktop.scroll(0, 2)
    wait_until(lambda: sum(down for _, down in editor.reports("wheel")) == -240, 10, lambda: editor.reports("wheel"))


def skip_without_pictures(backend):
    if backend.name == "fake" or backend.name.startswith("plasma"):
        pytest.skip("with no screen, it draws no picture")


def picture_of(desktop):
    return desktop.picture(desktop.inner_area(desktop.focus()))


def test_a_picture_shows_each_thing_where_it_is(backend, open_editor):
    skip_without_pictures(backend)
    open_editor()
    button = send_button(backend).area
    label = Area(button.centre[0] - 25, button.centre[1] - 10, 50, 20)
    wait_until(lambda: np.ptp(picture_of(backend.desktop).cut_to(label).grey) > 100, 10)
    assert np.ptp(picture_of(backend.desktop).cut_to(label.moved(150, 0)).grey) < 10


@pytest.mark.skipif(UNDER_WINE, reason="Wine 10 has no Windows.Media.Ocr")
def test_a_word_in_a_picture_is_read_and_clicked(backend, open_editor):
    skip_without_pictures(backend)
    editor, desktop = open_editor(), backend.desktop
    (send,) = wait_until(lambda: read_picture(picture_of(desktop), None).called("send"), 20)
    desktop.move_to(*send.area.centre)
    time.sleep(0.5)
    desktop.click("left", 1)
    wait_until(lambda: editor.reports("clicked"), 10, lambda: (send, editor.reports("press")))


def test_the_overlay_is_left_out_of_a_picture(backend, open_editor):
    skip_without_pictures(backend)
    if backend.name in backends.IN_MEMORY:
        pytest.skip("it needs a second process")
    open_editor()
    variables = {"QT_QPA_PLATFORM": "xcb"} if sys.platform == "linux" else {}  # as the app chooses
    if backend.name == "sway":
        variables["DISPLAY"] = backend.host.xwayland()
    program = backend.host.start(sys.executable, "-m", "tests.desktop.under_the_overlay", variables=variables)
    program.wait(90)
    assert re.findall("^(drawn|blank)", program.output, re.MULTILINE) == ["drawn", "blank"], program.output


@pytest.mark.skipif(UNDER_WINE, reason="Wine 10 has no text pattern")
def test_a_field_is_read_and_selected_in(backend, open_editor):
    editor, fields = open_editor(text=TEXT), backend.controls.fields
    wait_until(lambda: fields.read(backend.desktop.focus()).is_read, 20)
    field = fields.read(backend.desktop.focus())
    assert (field.text, field.kind) == (TEXT, FieldKind.PROSE)
    fields.select(field, Span(10, 19))
    wait_until(lambda: fields.read(backend.desktop.focus()).selected == "warehouse", 10)
    backend.desktop.type_text("barn")
    wait_until(lambda: editor.text == "😀 The old barn\nis full.", 10, lambda: editor.text)


@pytest.mark.skipif(UNDER_WINE, reason="Wine 10 has no text pattern")
def test_a_field_keeps_its_identity_and_another_window_s_has_its_own(backend, open_editor):
    if backend.name == "fake":
        pytest.skip("it has one field")

    def read(text):
        return wait_until(
            lambda: (field := backend.controls.fields.read(backend.desktop.focus())).text == text and field
        )

    open_editor("first", "one")
    first = read("one")
    backend.desktop.type_text("x")
    assert (read("xone").identity, first.start) == (first.identity, 0) and first.identity is not None
    open_editor("second", "two")
    assert read("two").identity != first.identity


@pytest.mark.skipif(UNDER_WINE, reason="Wine 10 tells no role or name of the focused control")
def test_a_button_with_the_focus_takes_no_text(backend, open_editor):
    if backend.name == "fake":
        pytest.skip("it has no controls")

    def read():
        return backend.controls.fields.read(backend.desktop.focus())

    open_editor("form")
    press(backend.desktop, "f6")
    wait_until(lambda: read().kind is FieldKind.NO_TEXT, 20, lambda: (read().kind, read().role))
    assert read().role.endswith("Send") and not read().is_read


def test_the_trial_passes_by_voice(backend):
    if backend.name in backends.IN_MEMORY:
        pytest.skip("it needs a second process")
    trial = backend.host.start(*DEMIVOX, "doctor", "--try")
    failures = int(UNDER_WINE)
    assert trial.wait(400) == failures and trial.output.count("ok ") == 6 - failures, trial.output
    assert ("FAILED Edit by name" in trial.output) == UNDER_WINE
