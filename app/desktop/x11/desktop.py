"""The X11 back end."""

from contextlib import suppress
from typing import Any

from Xlib import X, Xatom
from Xlib.error import XError

from app.desktop.interface import CLICK_MILLISECONDS, LOCK_SCREEN, Area, Desktop, FocusedWindow
from app.desktop.linux import tesseract
from app.desktop.linux.lock import SessionLock
from app.desktop.picture.image import Picture, grey_of
from app.desktop.x11.display import connect, talking
from app.desktop.x11.geometry import WindowGeometry
from app.desktop.x11.keyboard import Keyboard
from app.desktop.x11.lock import LockerWindows
from app.desktop.x11.ping import Ping
from app.desktop.x11.presses import Presses
from app.desktop.x11.window_manager import WindowManager
from engine.actions.kinds import WindowRequest
from engine.errors import DemivoxError

_BUTTONS = {"left": 1, "middle": 2, "right": 3}
_WHEEL_UP, _WHEEL_DOWN, _WHEEL_LEFT, _WHEEL_RIGHT = 4, 5, 6, 7
_PING_ANSWERS = X.SubstructureNotifyMask | X.StructureNotifyMask  # as GTK and as Qt send them
_DEPTHS_OF_FOUR_BYTES, _ALL_PLANES = (24, 32), 0xFFFFFFFF


class X11Desktop(Desktop):
    name = "X11 (XTest)"

    @talking()
    def __init__(self) -> None:
        self._display = connect()
        if not self._display.has_extension("XTEST"):
            self._display.close()
            raise DemivoxError("Keys cannot be sent: this X server has its XTEST extension switched off.")
        self._root = self._display.screen().root
        self._root.change_attributes(event_mask=X.PropertyChangeMask | _PING_ANSWERS)
        self._active_atom, self._title_atom = map(self._display.get_atom, ("_NET_ACTIVE_WINDOW", "_NET_WM_NAME"))
        self._manager, self._presses = WindowManager(self._display), Presses(self._display)
        self._ping, self._lockers = Ping(self._display, self._manager), LockerWindows(self._display, self._manager)
        self._keyboard = Keyboard(
            self._display, self._presses, read_events=self._read_events, caught_up=self._caught_up
        )
        self._geometry = WindowGeometry(self._display, self._manager)
        self._session_lock = SessionLock()
        self._focus: FocusedWindow | None = None
        for button in _BUTTONS:  # a killed demivox may have left one down; a real mouse's are not lifted by this
            self.set_button(button, False)

    @talking()
    def prepare_text(self, text: str) -> int:
        return self._keyboard.prepare_text(text)

    @talking()
    def type_text(self, text: str) -> None:
        self._keyboard.type_text(text)

    @talking()
    def set_key(self, key: str, down: bool) -> None:
        self._keyboard.set_key(key, down)

    @talking()
    def set_button(self, button: str, down: bool) -> None:
        if down:
            self._presses.note_own_button(self._physical(button))
        self._display.xtest_fake_input(X.ButtonPress if down else X.ButtonRelease, self._physical(button))
        self._display.sync()

    @talking()
    def click(self, button: str, count: int) -> None:
        self._tap_buttons([self._physical(button)] * count, CLICK_MILLISECONDS)

    @talking()
    def scroll(self, right: int, down: int) -> None:
        notches = [_WHEEL_DOWN if down > 0 else _WHEEL_UP] * abs(down)
        self._tap_buttons(notches + [_WHEEL_RIGHT if right > 0 else _WHEEL_LEFT] * abs(right))

    @talking()
    def pointer(self) -> tuple[int, int]:
        pointer = self._root.query_pointer()
        return pointer.root_x, pointer.root_y

    def move_by(self, right: int, down: int) -> None:
        x, y = self.pointer()
        self.move_to(max(x + right, 0), max(y + down, 0))

    @talking()
    def move_to(self, x: int, y: int) -> None:
        self._display.xtest_fake_input(X.MotionNotify, x=min(x, 0x7FFF), y=min(y, 0x7FFF))
        self._display.sync()

    @talking()
    def monitors(self) -> list[Area]:
        found = []
        with suppress(XError, AttributeError):  # RandR before 1.5, or none
            found = sorted(self._root.xrandr_get_monitors().monitors, key=lambda each: (not each.primary, each.x))
        whole = self._root.get_geometry()
        areas = [Area(each.x, each.y, each.width_in_pixels, each.height_in_pixels) for each in found]
        return areas or [Area(0, 0, whole.width, whole.height)]

    @talking()
    def focus(self) -> FocusedWindow:
        locked = self._lockers.has_keyboard(self.monitors) or self._session_lock.is_locked()
        self._read_events()
        return LOCK_SCREEN if locked else self._focus or self._ask_focus()

    @talking()
    def manage_window(self, request: WindowRequest) -> None:
        self._manager.ask(request)

    @talking()
    def windows(self) -> list[FocusedWindow]:
        return [self._describe(self._display.create_resource_object("window", each)) for each in self._manager.listed()]

    @talking()
    def activate(self, window: FocusedWindow) -> None:
        self._manager.go_to(window.id)

    @talking()
    def work_areas(self) -> list[Area]:
        return self._geometry.work_areas(self.monitors())

    @talking()
    def window_area(self, window: FocusedWindow) -> Area | None:
        return self._geometry.area(window.id)

    @talking()
    def window_outlines(self, window: FocusedWindow) -> list[Area]:
        return [area for area in (self._geometry.own_area(window.id), self._geometry.area(window.id)) if area]

    @talking()
    def picture(self, area: Area) -> Picture | None:
        reader, screen = tesseract.reader(), self._root.get_geometry()
        part = area.within(Area(0, 0, screen.width, screen.height))
        if not part or screen.depth not in _DEPTHS_OF_FOUR_BYTES:
            return None
        image = self._root.get_image(part.x, part.y, part.width, part.height, X.ZPixmap, _ALL_PLANES)
        return Picture(part, grey_of(image.data, part.width, part.height), reader)

    @talking()
    def place_window(self, window: FocusedWindow, area: Area) -> None:
        self._geometry.place(window.id, area)

    @talking()
    def user_typed(self, *, hotkey_presses: int) -> bool | None:
        self._display.sync()
        self._read_events()
        return self._presses.take_count() > hotkey_presses if self._presses.watched else None

    def close(self) -> None:
        self._session_lock.close()
        for close in (self._keyboard.close, self._display.close):
            with suppress(DemivoxError), talking():
                close()

    def _caught_up(self, moment: float) -> bool:
        self._read_events()
        return self._ping.answered_since(moment)

    def _physical(self, button: str) -> int:
        """XTest presses physical buttons, which a left-handed mouse swaps."""
        order, number = list(self._display.get_pointer_mapping()), _BUTTONS[button]
        return order.index(number) + 1 if number in order else number

    def _tap_buttons(self, buttons: list[int], milliseconds_apart: int = 0) -> None:
        """In one go, so that a double click stays one on a busy machine."""
        for at, button in enumerate(buttons):
            self._presses.note_own_button(button)
            self._display.xtest_fake_input(X.ButtonPress, button, milliseconds_apart if at else 0)
            self._display.xtest_fake_input(X.ButtonRelease, button)
        self._display.sync()

    def _read_events(self) -> None:
        watched = (self._active_atom, self._title_atom, Xatom.WM_NAME, Xatom.WM_CLASS)
        while self._display.pending_events():
            event = self._display.next_event()
            if event.type == X.MappingNotify:
                self._keyboard.layout_changed()
                self._presses.layout_changed()
            elif event.type == X.PropertyNotify and event.atom in watched:
                self._focus = None
            elif event.type == X.ClientMessage:
                self._ping.on_message(event)
            else:
                self._presses.on_event(event)

    def _ask_focus(self) -> FocusedWindow:
        active = self._root.get_full_property(self._active_atom, X.AnyPropertyType)
        if active is None:  # no window manager announces changes, so nothing can be kept
            window = self._display.get_input_focus().focus
            return FocusedWindow() if isinstance(window, int) else self._describe(window)
        number = active.value[0] if len(active.value) else 0
        self._focus = (
            self._describe(self._display.create_resource_object("window", number)) if number else FocusedWindow()
        )
        return self._focus

    def _describe(self, window: Any) -> FocusedWindow:
        try:
            window.change_attributes(event_mask=X.PropertyChangeMask)
            names = self._text(window, Xatom.WM_CLASS).rstrip("\0").split("\0")
            title = self._text(window, self._title_atom) or self._text(window, Xatom.WM_NAME)
        except XError:
            return FocusedWindow(window.id)
        program = " ".join(dict.fromkeys(name.lower() for name in names))
        process = next(iter(self._manager.numbers("_NET_WM_PID", window.id)), 0)
        return FocusedWindow(window.id, program, title, process=process)

    def _text(self, window: Any, atom: int) -> str:
        found = window.get_full_property(atom, X.AnyPropertyType, 256)
        if not found or found.format != 8:
            return ""
        return bytes(found.value).decode("latin-1" if found.property_type == Xatom.STRING else "utf-8", "replace")
