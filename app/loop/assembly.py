"""Builds the loop's parts, and ends them. A test puts its own devices and workers in."""

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from app.audio.devices import open_played
from app.audio.microphone import Microphone
from app.audio.pairing import Pairing
from app.audio.source import Source
from app.context.active_dictionaries import ActiveDictionaries
from app.context.names import NameReader
from app.context.picture_names import PictureNames
from app.context.script_lists import ScriptLists
from app.desktop.choice import desktop_opener, open_controls
from app.desktop.controls import Controls
from app.desktop.hotkey import Hotkey
from app.desktop.interface import Desktop
from app.desktop.programs import ProgramMenu
from app.desktop.readings import Readings
from app.desktop.screen import Screen
from app.dictation.process import DictationProcess
from app.loop.clock import Clock
from app.loop.events import Event, Heard, Notice, Tell
from app.loop.learning.fit_process import FitProcess
from app.loop.learning.from_use import UseLearner
from app.loop.listening.audio_input import AudioInput
from app.loop.listening.hotkey import HotkeySwitch, Post
from app.loop.listening.listener import Listener
from app.loop.listening.loop import ListeningLoop
from app.loop.listening.recognizers import Recognizers
from app.loop.listening.tuning import Tuner
from app.loop.modes import Modes
from app.loop.outcomes import Outcomes
from app.loop.output.connection import DesktopConnection
from app.loop.output.thread import OutputThread
from app.loop.pipeline.confirmation import ConfirmationStage
from app.loop.pipeline.delivery import Delivery
from app.loop.pipeline.engine_worker import EngineWorker
from app.loop.pipeline.names import NamesStage, PictureStage
from app.loop.pipeline.offer import Offer
from app.loop.pipeline.other_wording import OtherWording
from app.loop.pipeline.preview import Preview
from app.loop.pipeline.second_opinion import LiveSecondOpinion
from app.loop.pipeline.transcription import TranscriptionStage
from app.scripts.process import ScriptProcess
from app.settings import Settings
from app.store.dictionaries import Library
from app.store.folders import dictionaries_folder
from app.workers.threads import worker_thread
from engine.storage import RESOURCES

if TYPE_CHECKING:
    from engine.voice.profile import Profile


@dataclass(frozen=True, kw_only=True)
class Hearing:
    """What can be said, and what recognises it."""

    library: Library = field(default_factory=lambda: Library(dictionaries_folder()))
    only_chosen: bool = False  # of the dictionaries
    models: Path | None = None
    profile: "Profile | None" = None  # in place of the one in the settings
    recognizers: Recognizers | None = None
    dictation_engine: DictationProcess = field(default_factory=DictationProcess)


@dataclass(frozen=True, kw_only=True)
class Machine:
    """By default the microphone, this desktop, and real time and threads."""

    source: Source | None = None
    open_desktop: Callable[[], Desktop] | None = None
    types_alone: bool = True  # no other demivox may type meanwhile
    open_hotkey: Callable[..., Hotkey] = Hotkey
    open_controls: Callable[[], Controls] = open_controls
    own_controls: Controls | None = None
    menu: ProgramMenu = field(default_factory=ProgramMenu)
    clock: Clock = field(default_factory=Clock)
    new_worker: Callable[[str], Executor] = worker_thread


@dataclass(frozen=True)
class Parts:
    loop: ListeningLoop
    output: OutputThread
    hotkey: HotkeySwitch
    closing: ExitStack  # of the workers and child processes


def assemble(
    settings: Settings, hearing: Hearing, machine: Machine, *, tell: Tell, post: Post, wake: Callable[[], None]
) -> Parts:
    """`post` has the listening thread do something, and `wake` has it make a pass."""
    clock, library, new_worker = machine.clock, hearing.library, machine.new_worker

    def notify(text: str) -> None:
        tell(Notice(text))

    def on_outcome(event: Event) -> None:
        tell(event)
        if isinstance(event, Heard):
            post(lambda: loop.on_heard(event))

    readings = Readings(clock.now)
    new_screen = partial(Screen, machine.open_controls, machine.own_controls, machine.menu, readings)
    outcomes, scripts = Outcomes(on_outcome), ScriptProcess(is_allowed=settings.scripts)
    output = OutputThread(
        DesktopConnection(machine.open_desktop or desktop_opener(notify), clock, types_alone=machine.types_alone),
        new_screen(),
        pronouncer=library.pronouncer,
        clock=clock,
        tell=tell,
        outcomes=outcomes,
        report=lambda report: post(lambda: loop.on_report(report)),
        scripts=scripts,
    )

    recognizers = hearing.recognizers or Recognizers(hearing.models)
    dictionaries = ActiveDictionaries(library, tell, hearing.only_chosen)
    tuner = Tuner(
        recognizers, dictionaries, new_worker("dictionaries"), tell=tell, clock=clock, fixed_profile=hearing.profile
    )
    modes = Modes(settings, changed=tuner.outdate)
    names = NameReader(
        new_screen(),
        new_worker("names"),
        library.pronouncer,
        survey=output.survey,
        prepare=recognizers.prepare_list,
        is_dictating=lambda: modes.is_dictating,
        clock=clock,
    )
    pictures = PictureNames(
        readings, new_worker("picture"), library.pronouncer, take=output.picture, prepare=recognizers.prepare_list
    )

    engine = EngineWorker(hearing.dictation_engine, new_worker("engine"), clock)
    transcription = TranscriptionStage(
        engine, library.pronouncer, clock, text_before=names.text_before, keep_late=outcomes.keep_late_text
    )
    second_opinion = LiveSecondOpinion(engine, hearing.models or RESOURCES, clock, notify)
    stages = NamesStage(names), PictureStage(pictures), second_opinion, ConfirmationStage(engine), transcription
    offer = Offer(OtherWording(engine, clock, wake), clock, tell)
    delivery = Delivery(stages, modes, output, outcomes, offer, clock, wake)

    audio = AudioInput(machine.source) if machine.source else AudioInput(Microphone(), Pairing(open_played))
    preview = Preview(engine, clock, tell)
    listener = Listener(
        modes,
        audio,
        tuner,
        delivery,
        names=names,
        picture_names=pictures,
        transcription=transcription,
        preview=preview,
        clock=clock,
        tell=tell,
    )
    script_lists = ScriptLists(scripts, library, new_worker("lists"), clock, tell)
    fit_process, use_worker = FitProcess(hearing.models), new_worker("uses")
    learner = UseLearner(use_worker, fit_process.run, clock=clock, tell=tell)
    loop = ListeningLoop(modes, tuner, listener, delivery, script_lists=script_lists, learner=learner, tell=tell)

    closing = ExitStack()
    closing.callback(use_worker.shutdown, wait=False)
    for close in (names.close, pictures.close, fit_process.stop, script_lists.close, tuner.close, engine.close):
        closing.callback(close)
    return Parts(loop, output, HotkeySwitch(loop, output, machine.open_hotkey, post, tell), closing)
