"""The trial's steps."""

import json
import queue
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from app.doctor import Check
from app.loop.assembly import Hearing, Machine
from app.loop.events import Event, Heard, Mode, State
from app.loop.service import LoopService
from app.settings import Settings
from app.store.dictionaries import Library
from app.trial.recordings import Recordings
from app.workers.processes import Child
from app.workers.threads import start_thread

Seen = dict[str, Any]  # the last of each thing that the window has told
_PLAIN, _ACCENTED = " Quick Fox, 42 (a@b)!", " Zoë's café ñ 日本"
_DICTIONARY = f"""@always
plain letters = {{space}}{_PLAIN.strip()}
foreign letters = {{space}}{_ACCENTED.strip()}
secret shortcut = {{mod+shift+j}}
hover over {{$control}} = {{hover: $control}}
click {{$control}} = {{click: $control}}
delete {{$text}} = {{edit delete: $text}}
"""
_START_SECONDS, _WINDOW_SECONDS, _HEARING_SECONDS, _EFFECT_SECONDS = 180, 20, 15, 2
_NEAR_PIXELS = 6  # from the middle of the button
_NO_FOCUS = "The test window did not keep the focus, so nothing more was tried. Click it when it appears."


class _Step(NamedTuple):
    name: str
    words: str
    has_worked: Callable[[Seen], bool]


_STEPS = (
    _Step("Keys", "plain letters", lambda seen: seen.get("text", "").endswith(_PLAIN)),
    _Step("Accents", "foreign letters", lambda seen: seen.get("text", "").endswith(_ACCENTED)),
    _Step("Chord", "secret shortcut", lambda seen: "chord" in seen),
    _Step("Edit by name", "delete warehouse", lambda seen: seen.get("text", "").startswith("😀 The old is full.")),
    _Step("Pointer", "hover over send", lambda seen: max(map(abs, seen.get("pointer", [99]))) <= _NEAR_PIXELS),
    _Step("Click by name", "click send", lambda seen: "clicked" in seen),
)


class Trial:
    def __init__(self, settings: Settings) -> None:
        self.seen: Seen = {}
        self._settings = Settings(key_milliseconds=settings.key_milliseconds, second_opinion=False, sensitivity=0.6)
        self._recordings = Recordings()
        self._heard: queue.SimpleQueue[Heard] = queue.SimpleQueue()

    def checks(self) -> Iterator[Check]:
        """Keys go only where the focus was as each recording began, and none begins unless the window has it."""
        with ExitStack() as stack:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            (folder / "trial.txt").write_text(_DICTIONARY, "utf-8")
            library = Library(folder, folder / "none")
            service = LoopService(
                self._settings,
                self._on_event,
                Hearing(library=library),
                Machine(source=self._recordings, types_alone=False),
            )
            stack.enter_context(closing(service)).start()
            _wait(lambda: service.status.state is State.LISTENING, _START_SECONDS, service)
            service.focused_window().result(_START_SECONDS)  # the desktop may be asking for permission
            if service.status.state is State.FAULTY:
                yield Check("Start", False, service.status.detail)
                return
            stack.enter_context(self._window(service))
            _wait(lambda: self.seen.get("focused"), _WINDOW_SECONDS, service)
            time.sleep(1)
            yield from self._steps(service)

    def _steps(self, service: LoopService) -> Iterator[Check]:
        pointer_went_astray = False
        for step in _STEPS:
            if not _wait(lambda: self.seen.get("focused"), _EFFECT_SECONDS, service):
                yield Check(step.name, False, _NO_FOCUS)
                return
            if pointer_went_astray:
                yield Check(step.name, False, "It was not tried, since it could have landed in another window.")
                continue
            self._recordings.say(step.words)
            try:
                reason = self._heard.get(timeout=_HEARING_SECONDS).reason
            except queue.Empty:
                yield Check(step.name, False, "The recording was not heard.")
                continue
            ok = not reason and _wait(lambda step=step: step.has_worked(self.seen), _EFFECT_SECONDS, service)  # type: ignore[misc]
            pointer_went_astray = step.name == "Pointer" and not ok and not reason
            yield Check(
                step.name, ok, f"“{step.words}”" + ("" if ok else f": {reason or 'it did not arrive as it was sent'}")
            )

    @contextmanager
    def _window(self, service: LoopService) -> Iterator[None]:
        window = Child.of_demivox("The test window", "trial-window", QT_LINUX_ACCESSIBILITY_ALWAYS_ON="1")

        def follow() -> None:
            with suppress(OSError, ValueError), closing(window):
                for line in window.output:
                    self.seen.update(json.loads(line))
            self.seen["focused"] = False
            service.set_mode(Mode.OFF)

        following = start_thread("trial", follow)
        try:
            yield
        finally:
            window.kill()
            following.join()

    def _on_event(self, event: Event) -> None:
        if isinstance(event, Heard):
            self._heard.put(event)


def _wait(condition: Callable[[], object], seconds: float, service: LoopService) -> bool:
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline and service.status.state is not State.FAULTY:
        time.sleep(0.05)
    return bool(condition())
