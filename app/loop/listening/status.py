"""What the loop is doing, in one word and a reason. The owner is told when that changes."""

from app.desktop.choice import on_wayland
from app.loop.events import Mode, State, Status, Tell
from app.loop.listening.audio_input import AudioInput
from app.loop.listening.tuning import Tuner
from app.loop.modes import Modes
from app.loop.output.thread import Wait
from app.loop.pipeline.delivery import Delivery
from app.store.log import log

_NO_ANSWER = "Keys cannot be sent: the desktop does not answer."
_PERMISSION = (
    "Keys cannot be sent: the desktop does not answer, or is asking for your permission in a dialog. "
    "If that has “Allow Remote Interaction”, switch it on before you press Share."
)
_SLOW_PROGRAM = "Waiting for the program, which is slow to answer."


class StatusTeller:
    def __init__(self, modes: Modes, audio: AudioInput, tuner: Tuner, delivery: Delivery, tell: Tell) -> None:
        self.told = Status(State.STARTING)
        self.keys_fault = ""
        self._modes = modes
        self._audio = audio
        self._tuner = tuner
        self._delivery = delivery
        self._tell = tell

    def tell(self, status: Status) -> None:
        if status != self.told:
            if {status.state, self.told.state} != {State.LISTENING, State.HEARING}:
                log.info("%s %s", status.state.value, status.detail)
            self.told = status
            self._tell(status)

    def current(self) -> Status:
        modes, recognizers = self._modes, self._tuner.recognizers
        if self._tuner.fault:
            return Status(State.FAULTY, self._tuner.fault)
        if modes.mode is Mode.OFF and not modes.is_diverted:
            return Status(State.OFF)
        if self._audio.fault:
            return Status(State.FAULTY, self._audio.fault)
        wait = self._delivery.output.long_wait
        keys_fault = self._keys_fault(wait)
        if keys_fault and not modes.is_diverted:
            return Status(State.FAULTY, keys_fault)
        if wait is Wait.PROGRAM:
            return Status(State.BUSY, _SLOW_PROGRAM)
        if delay := self._delivery.queue.delay:
            return Status(State.BUSY, delay)
        if not modes.wants_audio:
            return Status(State.OFF, f"Hold {modes.settings.hotkey} while you talk.")
        if recognizers.waits_for_canceller:
            return Status(State.STARTING, "Getting ready to hear you over the computer's sound. This happens once.")
        if self.told.state is State.STARTING and not self._audio.has_flowed:
            return self.told
        if modes.is_asleep:
            return Status(State.ASLEEP)
        return Status(State.HEARING if recognizers.hearing and not recognizers.hears_only_talk else State.LISTENING)

    def _keys_fault(self, wait: Wait | None) -> str:
        if wait is Wait.CONNECTION and on_wayland():
            return _PERMISSION
        return _NO_ANSWER if wait in (Wait.CONNECTION, Wait.DESKTOP) else self.keys_fault
