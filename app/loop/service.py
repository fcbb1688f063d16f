"""The listening loop as its owner sees it. Every method may be called from any thread, and only `close` waits."""

import queue
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from app.audio.devices import open_played
from app.audio.microphone import Microphone
from app.audio.pairing import Pairing
from app.audio.source import Source
from app.desktop.choice import desktop_opener, open_controls
from app.desktop.controls import Controls
from app.desktop.hotkey import Hotkey
from app.desktop.interface import Desktop, FocusedWindow
from app.desktop.programs import ProgramMenu
from app.desktop.readings import Readings
from app.desktop.screen import Screen
from app.dictation.process import DictationProcess
from app.loop.clock import Clock
from app.loop.events import Event, Heard, Mode, Notice, ProfileChanged, Status, Tell
from app.loop.learning.corrections import learn_from
from app.loop.learning.fit_process import FitProcess
from app.loop.learning.from_use import UseLearner
from app.loop.listening.active_dictionaries import ActiveDictionaries
from app.loop.listening.audio_input import AudioInput
from app.loop.listening.loop import ListeningLoop
from app.loop.listening.names import NameReader
from app.loop.listening.recognizers import Recognizers
from app.loop.listening.script_lists import ScriptLists
from app.loop.listening.tuning import Tuner
from app.loop.output.connection import DesktopConnection
from app.loop.output.messages import Report
from app.loop.output.own_keys import OwnKeys
from app.loop.output.thread import OutputThread
from app.loop.pipeline.confirmation import ConfirmationStage
from app.loop.pipeline.engine_worker import EngineWorker
from app.loop.pipeline.names import NamesStage
from app.loop.pipeline.outcomes import Outcomes
from app.loop.pipeline.preview import Preview
from app.loop.pipeline.request import Request
from app.loop.pipeline.second_opinion import LiveSecondOpinion
from app.loop.pipeline.transcription import TranscriptionStage
from app.scripts.process import ScriptProcess
from app.settings import Settings
from app.store.dictionaries import Library
from app.store.folders import dictionaries_folder
from app.store.log import explained
from app.store.profiles import DEFAULT_NAME
from engine.dictionary.entry import Entry
from engine.storage import RESOURCES
from engine.vocabulary import Phrase

if TYPE_CHECKING:
    from engine.voice.profile import Profile

_AFTER_FAILURE_SECONDS = 0.1


class LoopService:
    """Make it on the main thread. By default it listens to the microphone and types on this desktop."""

    def __init__(
        self,
        settings: Settings,
        tell: Tell,
        *,
        source: Source | None = None,
        open_desktop: Callable[[], Desktop] | None = None,
        open_hotkey: Callable[..., Hotkey] = Hotkey,
        library: Library | None = None,
        recognizers: Recognizers | None = None,
        clock: Clock | None = None,
        use_worker: Executor | None = None,
        name_worker: Executor | None = None,
        dictionary_worker: Executor | None = None,
        script_worker: Executor | None = None,
        dictation_engine: DictationProcess | None = None,
        dictation_worker: Executor | None = None,
        open_controls: Callable[[], Controls] = open_controls,
        own_controls: Controls | None = None,
        menu: ProgramMenu | None = None,
        models: Path | None = None,
        profile: "Profile | None" = None,
        only_chosen: bool = False,
        types_alone: bool = True,
    ) -> None:
        clock = clock or Clock()
        library = library or Library(dictionaries_folder())
        recognizers = recognizers or Recognizers(models)
        new_screen = partial(Screen, open_controls, own_controls, menu or ProgramMenu(), Readings(clock.now))
        self._tell = tell
        self._open_hotkey = open_hotkey
        self._clock = clock
        self._commands: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._wake = threading.Event()
        self._audio = AudioInput(source) if source else AudioInput(Microphone(), Pairing(open_played))
        self._own_keys = OwnKeys(clock)
        self._outcomes = Outcomes(self._relay)
        scripts = ScriptProcess(is_allowed=settings.scripts)
        self._script_lists = ScriptLists(scripts, library, script_worker or ThreadPoolExecutor(1, "lists"), clock, tell)
        self._output = OutputThread(
            DesktopConnection(
                open_desktop or desktop_opener(lambda advice: tell(Notice(advice))), clock, types_alone=types_alone
            ),
            self._own_keys,
            new_screen(),
            pronouncer=library.pronouncer,
            clock=clock,
            tell=tell,
            outcomes=self._outcomes,
            report=self._report,
            scripts=scripts,
        )
        self._names = NameReader(
            new_screen(),
            name_worker or ThreadPoolExecutor(1, "names"),
            library.pronouncer,
            survey=self._output.survey,
            prepare=recognizers.prepare_list,
            clock=clock,
        )
        self._tuner = Tuner(
            recognizers,
            ActiveDictionaries(library, tell, only_chosen),
            dictionary_worker or ThreadPoolExecutor(1, "dictionaries"),
            tell=tell,
            clock=clock,
            fixed_profile=profile,
        )
        self._fit_process = FitProcess(models)
        self._use_worker = use_worker or ThreadPoolExecutor(1, "uses")
        self._use_learner = UseLearner(self._use_worker, self._fit_process.run, clock=clock, tell=tell)
        self._engine = EngineWorker(
            dictation_engine or DictationProcess(), dictation_worker or ThreadPoolExecutor(1, "engine"), clock
        )
        second_opinion = LiveSecondOpinion(self._engine, models or RESOURCES, clock, lambda fault: tell(Notice(fault)))
        self._transcription = transcription = TranscriptionStage(
            self._engine, library.pronouncer, clock, text_before=self._names.text_before, keep_late=self._keep_late_text
        )
        self._loop = ListeningLoop(
            settings,
            tell=tell,
            audio=self._audio,
            recognizers=recognizers,
            tuner=self._tuner,
            names=self._names,
            script_lists=self._script_lists,
            stages=(NamesStage(self._names), second_opinion, ConfirmationStage(self._engine), transcription),
            second_opinion=second_opinion,
            transcription=transcription,
            preview=Preview(self._engine, clock, tell),
            outcomes=self._outcomes,
            output=self._output,
            learner=self._use_learner,
            clock=clock,
            wake=self._wake.set,
        )
        self._thread = threading.Thread(target=self._run, name="listening", daemon=True)
        self._learner = ThreadPoolExecutor(1, "learning")
        self._hotkey: Hotkey | None = None
        self._closing = False
        self._post(self._watch_hotkey)

    @property
    def mode(self) -> Mode:
        return self._loop.mode

    @property
    def status(self) -> Status:
        return self._loop.status

    @property
    def level(self) -> float:
        """The microphone's loudness now, from 0 to 1."""
        return self._audio.level

    def recent(self) -> np.ndarray:
        """The last three seconds of sound, while capturing."""
        return self._audio.recent

    def start(self) -> None:
        self._tell(self.status)
        self._output.start()
        self._thread.start()

    def close(self) -> None:
        """Stop, with every key released."""
        self._closing = True
        self._post(lambda: None)
        self._output.close()
        if self._thread.is_alive():
            self._thread.join(3)
        self._learner.shutdown(wait=False)
        self._engine.close()
        self._tuner.close()
        self._script_lists.close()
        self._fit_process.stop()
        self._use_worker.shutdown(wait=False)
        with suppress(RuntimeError):  # it was closed before
            self._names.close()

    def set_mode(self, mode: Mode) -> None:
        self._post(lambda: self._loop.set_mode(mode))

    def toggle(self) -> None:
        self._post(self._loop.toggle)

    def change(self, **values: Any) -> None:
        """Only these settings change. The loop may have changed others meanwhile, as by `{use}`."""
        self._post(lambda: self._change(**values))

    def reload(self) -> None:
        """Read the profile and the dictionaries again."""
        self._post(self._loop.reload)

    def test(self, entries: Sequence[Entry]) -> None:
        """Hear only these entries and send no keys, until `resume`."""
        self._post(lambda: self._loop.divert(test_entries=entries))

    def capture(self) -> None:
        """Hand over each take as it is and send no keys, until `resume`."""
        self._post(lambda: self._loop.divert(capturing=True))

    def resume(self) -> None:
        self._post(self._loop.divert)

    def mimic(self, words: str) -> None:
        """Act as if these active phrases had been said in one breath."""
        self._post(lambda: self._loop.mimic(words))

    def focused_window(self) -> Future[FocusedWindow]:
        return self._output.focused_window()

    def type_draft(self, text: str, window: Future[FocusedWindow]) -> None:
        """If that window has the focus. A `Heard` tells what came of it."""
        self._post(lambda: self._loop.type_draft(text, window))

    def write_down(self, samples: np.ndarray) -> Future[Future[str]]:
        """With the dictation engine. The outer future is done as soon as the loop has taken it in."""
        taken = Future[Future[str]]()
        self._post(lambda: taken.set_result(self._transcription.write(samples, self._loop.settings)))
        return taken

    def learn(self, samples: np.ndarray, phrase: Phrase) -> None:
        """Improve the profile with a take that the user has confirmed or corrected."""
        if not self._closing:
            self._learner.submit(self._learn, samples, phrase)

    def save_uses(self) -> None:
        """Put what has been collected from use into the profile now. `UsesKept` follows if there was any."""
        self._post(lambda: self._use_learner.save(fit=False))

    def drop_unsaved_uses(self) -> None:
        self._post(self._use_learner.drop_unsaved)

    def step_listening(self) -> None:
        """One pass of the listening thread. In place of `start`, a test may call this and `step_output` in turn."""
        try:
            while not self._commands.empty():
                self._commands.get()()
            if not self._closing:
                self._loop.step()
        except Exception as error:
            self._loop.fail(explained(error))
            self._clock.sleep(_AFTER_FAILURE_SECONDS)

    def step_output(self) -> bool:
        """One pass of the output thread. Returns whether it had work."""
        return self._output.step(wait=False)

    def _run(self) -> None:
        while not self._closing:
            self._wake.wait(self._loop.seconds_to_rest)
            self._wake.clear()
            self.step_listening()
        if self._hotkey:
            self._hotkey.close()
        self._audio.close()
        with suppress(RuntimeError):  # `close` has given up waiting for this thread
            self._use_learner.save(fit=False)

    def _post(self, command: Callable[[], None]) -> None:
        self._commands.put(command)
        self._wake.set()

    def _relay(self, event: Event) -> None:
        self._tell(event)
        if isinstance(event, Heard):
            self._post(lambda: self._loop.on_heard(event))

    def _report(self, report: Report) -> None:
        self._post(lambda: self._loop.on_report(report))

    def _keep_late_text(self, request: Request) -> None:
        if self._outcomes.untyped.keep(request):
            self._tell(Notice("What you dictated has been written down after all. Say “type it here” to type it."))

    def _change(self, **values: Any) -> None:
        old = self._loop.settings
        self._loop.change(**values)
        new = self._loop.settings
        if (new.hotkey, new.hotkey_mode) != (old.hotkey, old.hotkey_mode):
            self._watch_hotkey()

    def _learn(self, samples: np.ndarray, phrase: Phrase) -> None:
        name = self._loop.settings.profile or DEFAULT_NAME
        try:
            messages = learn_from(name, samples, phrase, [entry.phrase for entry in self._tuner.entries.values()])
        except Exception as error:
            messages = [explained(error)]
        else:
            self.change(profile=name)
            self.reload()
            self._tell(ProfileChanged(name))
        for message in messages:
            self._tell(Notice(message))

    def _watch_hotkey(self) -> None:
        if self._hotkey:
            self._hotkey.close()
        self._hotkey = None
        self._loop.on_new_hotkey()
        if chord := self._loop.settings.hotkey:
            self._hotkey = self._open_hotkey(
                chord,
                changed=self._on_hotkey,
                failed=self._on_hotkey_failure,
                is_ours=self._own_keys.just_pressed,
                held_modifiers=self._own_keys.held_modifiers,
            )

    def _on_hotkey(self, down: bool) -> None:
        if down:
            self._own_keys.note_hotkey()
            self._output.interrupt()  # at once: the listening thread may be busy
        self._post(lambda: self._loop.on_hotkey(down))

    def _on_hotkey_failure(self, message: str) -> None:
        self._tell(Notice(f"The hotkey does not work: {message}"))
        self._post(self._loop.on_hotkey_failure)
