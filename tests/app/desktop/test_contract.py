"""What every back end must do, with the same Qt window."""

import os
import sys
import time
from contextlib import ExitStack, suppress

import pytest

from app.desktop.interface import Area
from app.desktop.macos.controls import MacControls
from app.loop.output.snapping import area_for
from engine.actions.keys import SHORTCUT_KEY
from engine.editing.field import FieldKind, Span
from engine.errors import DemivoxError
from tests.desktop import backends
from tests.desktop.processes import DEMIVOX, wait_until

TEXT = "😀 The old warehouse\nis full."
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
    wait_until(lambda: send_button(backend).area.y < 600)  # a busy program lays its window out late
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


def test_the_trial_passes_by_voice(backend):
    if backend.name in backends.IN_MEMORY:
        pytest.skip("it needs a second process")
    trial = backend.host.start(*DEMIVOX, "doctor", "--try")
    failures = int(UNDER_WINE)
    assert trial.wait(400) == failures and trial.output.count("ok ") == 6 - failures, trial.output
    assert ("FAILED Edit by name" in trial.output) == UNDER_WINE
