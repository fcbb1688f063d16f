"""The back end for GNOME and KDE on Wayland: the RemoteDesktop portal."""

import os
import time
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from typing import Any

from app.desktop.interface import LOCK_SCREEN, NO_FOCUS, Area, FocusedWindow, Refused, Unsupported, tap
from app.desktop.linux import tesseract
from app.desktop.linux.accessible_focus import AccessibleFocus
from app.desktop.linux.keys import EVDEV_BUTTONS, NAMED, US_PLACES
from app.desktop.linux.lock import SessionLock
from app.desktop.picture.image import Picture
from app.desktop.waiting import comes_true
from app.desktop.wayland import clipboard
from app.desktop.wayland.caps_lock import caps_lock_is_on
from app.desktop.wayland.gnome_shell import NO_EXTENSION, GnomeShell
from app.desktop.wayland.gnome_switching import step_to
from app.desktop.wayland.kde import kde_layout, kde_notch
from app.desktop.wayland.kwin_shell import KwinShell
from app.desktop.wayland.layout import Layout, gnome_layout
from app.desktop.wayland.portal import MONITORS, Options, PortalSession, keep_token, take_token
from app.desktop.wayland.portal_keyboard import PortalKeyboard
from app.desktop.wayland.screen_cast import ScreenCast, frame_of, require_gstreamer
from app.desktop.wayland.shared_monitors import NO_GRID, SharedMonitors
from app.desktop.wayland.shell import Shell
from app.desktop.wayland.shortcuts import window_shortcuts
from app.desktop.wayland.with_shell import NO_PLACES, DesktopWithShell
from engine.actions.kinds import WindowRequest
from engine.dictionary.active import kind_of
from engine.errors import DemivoxError

_KEYBOARD, _POINTER = 1, 2
_TOKEN_FILE = "portal.json"
_LOCK_LAG_SECONDS = 1.0  # GNOME ends the session a moment before it tells of the lock
_LOCKED = "The screen is locked. Keys can be sent again once it is unlocked."
_SOME_FOCUS = "Only programs that show their controls tell demivox that they have the focus."
_REFOCUS_SECONDS = 1.0
BEFORE_THE_DIALOG = (
    "The desktop is asking whether demivox may send keys. Switch on “Allow Remote Interaction”, and then press Share."
)


class PortalDesktop(DesktopWithShell):
    name = "Wayland (RemoteDesktop portal)"

    def __init__(self, tell: Callable[[str], None] = lambda _: None) -> None:
        self._tell, name = tell, os.environ.get("XDG_CURRENT_DESKTOP", "")
        self._is_gnome, self._is_kde = (desktop in name.upper().split(":") for desktop in ("GNOME", "KDE"))
        with ExitStack() as on_failure:
            self._lock = on_failure.enter_context(closing(SessionLock()))
            if self._lock.is_locked():  # asking now would spend the token, and bring back the dialog
                raise DemivoxError(_LOCKED)
            with suppress(DemivoxError):
                self.shell = GnomeShell() if self._is_gnome else KwinShell() if self._is_kde else None
            if self.shell:
                on_failure.callback(self.shell.close)
            # KWin tells where the pointer is, so it can be placed with no monitor shared.
            self._moves_by_steps = isinstance(self.shell, KwinShell)
            self._session = on_failure.enter_context(closing(PortalSession("RemoteDesktop")))
            results = self._start()
            on_failure.pop_all()
        self.window_shortcuts = window_shortcuts(name)
        layout = Layout(gnome_layout) if self._is_gnome else Layout(kde_layout) if self._is_kde else None
        self._keyboard = PortalKeyboard(self._notify, layout, lambda: caps_lock_is_on(self.shell))
        self._notch = kde_notch() if self._is_kde else 1
        self._monitors, self._clipboard = SharedMonitors(results.get("streams", ())), clipboard.BorrowedClipboard()
        self._screen_cast = ScreenCast()
        self._focus: Shell | AccessibleFocus = self.shell or AccessibleFocus()
        if not results.get("streams") and not self._moves_by_steps:
            self.limits += (NO_GRID,)
        if isinstance(self._focus, AccessibleFocus):
            self.limits += (_SOME_FOCUS if self._focus.is_watching else NO_FOCUS,)
            if self._is_gnome:
                self.limits += (NO_EXTENSION,)
        else:
            requests = self._focus.requests
            self.window_shortcuts = {verb: keys for verb, keys in self.window_shortcuts.items() if verb not in requests}
        if self._is_kde:
            self._lift_everything()

    def prepare_text(self, text: str) -> int:
        if not clipboard.is_usable():
            self._keyboard.check_text(text)
        return len(text)

    def is_pasted(self, text: str) -> bool:
        return clipboard.is_usable() and bool(self._keyboard.lacking(text))

    def type_text(self, text: str) -> None:
        if self.is_pasted(text):
            window = self.focus()
            self._clipboard.paste(text, lambda: self._paste_into(window))
        else:
            self._keyboard.type_text(text)

    def set_key(self, key: str, down: bool) -> None:
        if down and key in ("v", "insert") and self._clipboard.is_borrowed:  # the user's own paste
            self._give_clipboard_back()
        self._keyboard.set_key(key, down)

    def set_button(self, button: str, down: bool) -> None:
        self._notify("PointerButton", "iu", EVDEV_BUTTONS[button], int(down))

    def scroll(self, right: int, down: int) -> None:
        for axis, notches in enumerate((down, right)):
            if notches:
                self._notify("PointerAxisDiscrete", "ui", axis, notches * self._notch)

    def move_by(self, right: int, down: int) -> None:
        self._notify("PointerMotion", "dd", float(right), float(down))

    def move_to(self, x: int, y: int) -> None:
        if self._moves_by_steps and (pointer := self.pointer()):
            self.move_by(x - pointer[0], y - pointer[1])
            return
        self._follow_monitors()
        stream, x, y, is_scaled = self._monitors.on_stream(x, y)
        if is_scaled and self._is_gnome:
            # The portal checks a place against the logical size, and Mutter then divides it by the scale.
            self._notify("PointerMotionAbsolute", "udd", stream, 0.0, 0.0)
            self.move_by(x, y)
        else:
            self._notify("PointerMotionAbsolute", "udd", stream, float(x), float(y))

    def monitors(self) -> list[Area]:
        self._follow_monitors()
        return self._monitors.all_areas() if self._moves_by_steps else self._monitors.areas()

    def focus(self) -> FocusedWindow:
        try:
            while self._session.next_signal(0):
                pass
        except Refused as error:
            if not self._lock.is_locked():
                time.sleep(_LOCK_LAG_SECONDS)
            if self._lock.is_locked():  # the user has refused nothing, so it is right to connect again
                raise DemivoxError(_LOCKED) from error
            raise
        if self._clipboard.is_due:  # here, since this is asked regularly and never while keys are on their way
            self._give_clipboard_back()
        self._screen_cast.close_if_unused()
        return LOCK_SCREEN if self._lock.is_locked() else self._focus.focused()

    def windows(self) -> list[FocusedWindow]:
        if isinstance(self._focus, Shell):
            return [each.window for each in self._focus.layout().windows]
        return self._focus.windows() if self._is_gnome else []

    def activate(self, window: FocusedWindow) -> None:
        if self.shell:
            self.shell.command("activate", window)
        else:
            step_to(self, window)

    def manage_window(self, request: WindowRequest) -> None:
        if not self.shell or request not in self.shell.requests:
            raise Unsupported(request)
        self.shell.command(request, self.shell.focused())

    def picture(self, area: Area) -> Picture | None:
        reader = tesseract.reader()
        require_gstreamer()
        if not self.shell:
            raise DemivoxError(NO_EXTENSION if self._is_gnome else NO_PLACES)
        self._follow_monitors()
        monitors = self._screen_cast.monitors() if self._moves_by_steps else self._monitors
        stream, output = monitors.stream_showing(area)
        part = area.within(output.area)
        return Picture(output.area, frame_of(stream, output), reader).cut_to(part) if part else None

    def ask_for_pictures(self) -> None:
        if self._moves_by_steps:
            tesseract.reader()
            require_gstreamer()
            self._screen_cast.monitors(may_ask=True)

    def close(self) -> None:
        self._clipboard.give_back()
        self._lock.close()
        self._focus.close()
        self._monitors.close()
        self._screen_cast.close()
        self._session.close()

    def _lift_everything(self) -> None:
        """What a killed demivox held stays down on KDE, and nothing tells what that was."""
        for code in sorted({code for _, code in NAMED.values()} | {code for code, _ in US_PLACES.values()}):
            self._notify("KeyboardKeycode", "iu", code, 0)
        for button in EVDEV_BUTTONS:
            self.set_button(button, False)

    def _give_clipboard_back(self) -> None:
        window = self._focus.focused()
        self._clipboard.give_back()
        self._gets_focus_back(window)

    def _gets_focus_back(self, window: FocusedWindow) -> bool:
        """On GNOME, wl-clipboard has to take the focus for a moment."""
        time.sleep(_REFOCUS_SECONDS / 10)
        return comes_true(lambda: self.focus().id == window.id, _REFOCUS_SECONDS)

    def _paste_into(self, window: FocusedWindow) -> None:
        if not self._gets_focus_back(window):
            raise DemivoxError("The text was not typed: the focus moved to another window.")
        keys = ("ctrl", "shift", "v") if kind_of(window.names) == "terminal" else ("ctrl", "v")
        tap(self._keyboard.set_key, keys)

    def _follow_monitors(self) -> None:
        """GNOME ends a monitor's stream when it changes, and tells nobody. The token brings a new one, unasked."""
        if self._is_gnome and self._monitors.have_changed():
            self._session.close()
            self._session = PortalSession("RemoteDesktop")
            streams = self._start().get("streams", ())
            self._monitors.close()
            self._monitors = SharedMonitors(streams)

    def _start(self) -> dict[str, Any]:
        session = self._session
        devices: Options = {"types": ("u", _KEYBOARD | _POINTER), **take_token(_TOKEN_FILE)}
        if "restore_token" not in devices and not self._is_kde:  # its dialog has no such switch
            self._tell(BEFORE_THE_DIALOG)
        session.request("SelectDevices", "o", session.handle, options=devices)
        if not self._moves_by_steps:
            with suppress(DemivoxError):  # for pictures, and since the pointer is placed on a monitor's stream
                session.request("SelectSources", "o", session.handle, options=MONITORS, portal="ScreenCast")
        results = session.request("Start", "os", session.handle, "")
        if not results.get("devices", 0) & _KEYBOARD:
            raise Refused(
                "“Allow Remote Interaction” was off in the dialog. Switch listening off and on to be asked again."
            )
        keep_token(_TOKEN_FILE, results)
        return results

    def _notify(self, what: str, signature: str, *arguments: float) -> None:
        self._session.call(f"Notify{what}", f"oa{{sv}}{signature}", self._session.handle, {}, *arguments)
