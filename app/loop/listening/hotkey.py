"""Watches the user's hotkey, and switches listening by it."""

from collections.abc import Callable

from app.desktop.hotkey import Hotkey
from app.loop.events import Mode, Notice, Tell
from app.loop.listening.loop import ListeningLoop
from app.loop.output.thread import OutputThread

Post = Callable[[Callable[[], None]], None]  # has the listening thread do something


class HotkeySwitch:
    def __init__(
        self, loop: ListeningLoop, output: OutputThread, open_hotkey: Callable[..., Hotkey], post: Post, tell: Tell
    ) -> None:
        self._loop = loop
        self._modes = loop.modes
        self._output = output
        self._open_hotkey = open_hotkey
        self._post = post
        self._tell = tell
        self._hotkey: Hotkey | None = None
        self._watched: tuple[str, str] | None = None

    def follow_settings(self) -> None:
        settings, own_keys = self._modes.settings, self._output.own_keys
        if self._watched == (settings.hotkey, settings.hotkey_mode):
            return
        self._watched = settings.hotkey, settings.hotkey_mode
        self.close()
        self._loop.listener.end_hold()
        self._modes.holds_to_talk = bool(settings.hotkey) and settings.hotkey_mode == "hold"
        if settings.hotkey:
            self._hotkey = self._open_hotkey(
                settings.hotkey,
                changed=self._on_key,
                failed=self._on_failure,
                is_ours=own_keys.just_pressed,
                held_modifiers=own_keys.held_modifiers,
            )

    def close(self) -> None:
        if self._hotkey:
            self._hotkey.close()
        self._hotkey = None

    def _on_key(self, down: bool) -> None:
        if down:
            self._output.own_keys.note_hotkey()
            self._output.interrupt()  # at once: the listening thread may be busy
        self._post(lambda: self._switch(down))

    def _switch(self, down: bool) -> None:
        if self._modes.settings.hotkey_mode != "hold":
            if down:
                self._loop.toggle()
        elif down:
            self._loop.set_mode(Mode.LISTENING)
            self._output.interrupt()  # the hotkey's modifiers would alter the keys
            self._modes.is_hotkey_down = True
        else:
            self._loop.listener.end_hold()

    def _on_failure(self, message: str) -> None:
        self._tell(Notice(f"The hotkey does not work: {message}"))
        self._post(self._give_up_holding)

    def _give_up_holding(self) -> None:
        """The user did not ask for open listening, so it goes off. Switching on must then be enough."""
        if self._modes.settings.hotkey_mode == "hold":
            self._modes.holds_to_talk = False
            self._loop.set_mode(Mode.OFF)
