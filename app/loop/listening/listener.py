"""From sound to requests. While somebody speaks, it begins what the request will need."""

import math
import threading
from concurrent.futures import Future

import numpy as np

from app.audio.source import BLOCK_SECONDS, SILENCE, Audio
from app.context.names import NameReader
from app.context.picture_names import PictureNames
from app.desktop.interface import FocusedWindow
from app.loop.clock import Clock
from app.loop.events import Captured, Mode, Tell
from app.loop.listening.audio_input import AudioInput
from app.loop.listening.tuning import Tuner
from app.loop.modes import Modes
from app.loop.pipeline.delivery import Delivery
from app.loop.pipeline.preview import Preview
from app.loop.pipeline.transcription import TranscriptionStage
from app.loop.request import Destination, Request
from engine.grammar.live_lists import FIELD_WORDS
from engine.vocabulary import Utterance

_CUT_OFF_SECONDS = 0.15
_REST_SECONDS = 0.25
_LONG_REST_SECONDS = 0.5  # about as long as the shortest command and its pause
_LONG_REST_AFTER_SECONDS = 10.0
_SPEECH_LOST = "The microphone's sound broke off, or the computer was too busy to listen. Say it again."
_SOUND_LOST = "the microphone's sound broke off before its keys were sent"


class Listener:
    """Only the listening thread calls it."""

    def __init__(
        self,
        modes: Modes,
        audio: AudioInput,
        tuner: Tuner,
        delivery: Delivery,
        *,
        names: NameReader,
        picture_names: PictureNames,
        transcription: TranscriptionStage,
        preview: Preview,
        clock: Clock,
        tell: Tell,
    ) -> None:
        self.audio = audio
        self.names = names
        self._picture_names = picture_names
        self.transcription = transcription
        self._modes = modes
        self._tuner = tuner
        self._recognizers = tuner.recognizers
        self._delivery = delivery
        self._preview = preview
        self._clock = clock
        self._tell = tell
        self._spoken_to_at = -math.inf
        self._spoken_to: Future[FocusedWindow] | None = None
        self._is_in_password: Future[bool] | None = None
        self._hiss_ended = threading.Event()

    @property
    def seconds_to_rest(self) -> float:
        """Waking costs more than the sound that it brings, so sound is left to gather while no command can end."""
        if self._follows_every_sound:
            return 0.0
        if self._recognizers.hearing:
            return max(self._recognizers.seconds_to_spare - BLOCK_SECONDS, 0.0)
        is_in_use = self._clock.now() - self._spoken_to_at < _LONG_REST_AFTER_SECONDS
        return _REST_SECONDS if is_in_use else _LONG_REST_SECONDS

    def can_rest_on(self) -> bool:
        """After a long rest: whether the sound shows that there is still nothing to do."""
        is_idle = self.seconds_to_rest == _LONG_REST_SECONDS and not self._recognizers.hearing
        return is_idle and self.audio.is_still_quiet()

    def listen(self) -> bool:
        """Takes in the sound that has come. Returns whether there was some, and nobody is speaking in it."""
        recognizers, mode = self._recognizers, self._modes.mode
        eager = self._is_spoken_to or self._follows_every_sound or self._modes.is_hotkey_down
        audio = self.audio.read(self._modes.settings, eager=eager, keep=self._modes.is_capturing)
        if audio.after_gap:
            self._after_gap(audio)
        if not len(audio.samples):
            return False
        recognizers.replace_lists({**self.names.known.lists, **self._picture_names.lists})
        for result in recognizers.feed(recognizers.without_echo(audio)):
            if isinstance(result, np.ndarray):
                self._tell(Captured(result))
            elif self._modes.mode is mode:
                self.request(self._unless_cut_off(result))
        if recognizers.hears_only_talk:
            self._spoken_to_at = -math.inf
        if recognizers.hearing:
            self._prepare_for_the_request()
        else:
            self._end_speech()
        return not recognizers.hearing

    def request(self, utterance: Utterance) -> None:
        destination = None
        if utterance.accepted or utterance.alternatives:
            self._spoken_to_at = self._clock.now()
        if utterance.is_held:
            self._hiss_ended.set()
            self._hiss_ended = threading.Event()
        if not self._modes.is_diverted:
            window = self._spoken_to or self._delivery.output.focused_window()
            sound_ended = self._hiss_ended if utterance.is_held else None
            destination = Destination(window, self._tuner.context, sound_ended, self._is_in_password)
        self._delivery.queue.add(Request.of(utterance, self._tuner.entries, self._modes.settings, destination))
        self._end_speech()

    def follow_voice(self) -> None:
        """A motion stops at the first sound of a voice, so that it does not overshoot."""
        is_hissing = self._recognizers.is_hissing
        if not is_hissing:
            self._hiss_ended.set()
        is_speaking = self._modes.is_hotkey_down or (self._recognizers.hearing and not is_hissing)
        self._delivery.output.is_motion_paused = is_speaking or not self._delivery.queue.is_empty

    def end_hold(self) -> None:
        """The hotkey came up: that ends the utterance, and the keys can go."""
        if self.audio.is_open and not self._modes.is_diverted:
            self.listen()
            for utterance in self._recognizers.finish():
                self.request(utterance)
        self._modes.is_hotkey_down = False
        self._end_speech()
        self._delivery.queue.step()

    def forget_speech(self) -> None:
        self._recognizers.reset()
        self._end_speech()

    @property
    def _follows_every_sound(self) -> bool:
        is_needed = self._modes.is_capturing or self._modes.is_moving or self._recognizers.listens_for_hiss
        return is_needed or not self.audio.gathers

    @property
    def _is_spoken_to(self) -> bool:
        return self._recognizers.hearing and not self._recognizers.hears_only_talk

    def _after_gap(self, audio: Audio) -> None:
        """Speech that was under way, or that lay in the dropped sound, ends in an outcome like any other."""
        from engine.frontend.takes import loudest_segment

        self._delivery.stop(_SOUND_LOST)
        is_in_dropped = audio.dropped is not None and loudest_segment(audio.dropped) is not None
        if self._modes.is_working and (self._is_spoken_to or is_in_dropped):
            self.request(Utterance(0.0, 0.0, (), False, _SPEECH_LOST, SILENCE))
        self.forget_speech()

    def _prepare_for_the_request(self) -> None:
        modes = self._modes
        self._spoken_to = self._spoken_to or self._delivery.output.focused_window()
        if modes.is_diverted:
            return
        if modes.is_working and not self._is_in_password:
            self._is_in_password = self.names.is_in_password(self._spoken_to)
        is_dictating = modes.is_working and modes.is_dictating
        wanted = set(self._recognizers.wanted_lists)
        if is_dictating or (modes.is_working and self.names.is_text_in_use):
            wanted.add(FIELD_WORDS[0])
        if wanted:
            self.names.read(wanted)
            self._picture_names.read_early(self._recognizers.wanted_lists, self.names.known, self._tuner.context.window)
        if (speech := self._recognizers.likely_dictation) and not self._delivery.queue.is_working:
            self.transcription.begin(speech, modes.settings)
        elif is_dictating and self._may_show_speech(self._spoken_to):
            self._preview.follow(self._recognizers.speech_so_far, modes.settings)

    def _may_show_speech(self, window: Future[FocusedWindow]) -> bool:
        is_known = bool(self._is_in_password and self._is_in_password.done())
        return is_known and not Destination(window, self._tuner.context, None, self._is_in_password).is_secret

    def _unless_cut_off(self, utterance: Utterance) -> Utterance:
        """Speech that was under way when the microphone opened may be the tail of a sentence."""
        if utterance.start >= _CUT_OFF_SECONDS or self._modes.mode is Mode.ASLEEP or self._modes.is_hotkey_down:
            return utterance
        return utterance.rejected("That began before demivox was listening.")

    def _end_speech(self) -> None:
        self._spoken_to = self._is_in_password = None
        self.names.forget()
        self._picture_names.forget()
