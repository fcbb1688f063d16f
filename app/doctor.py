"""The checks behind `demivox doctor` and the first run."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from app.audio.devices import microphones, open_played
from app.audio.microphone import Microphone
from app.audio.source import SILENCE, decibels
from app.desktop.choice import desktop_opener, open_controls
from app.desktop.hotkey import parse_hotkey
from app.desktop.interface import Area
from app.desktop.linux.libraries import require_qt
from app.dictation import models
from app.settings import Settings
from app.store.dictionaries import Library
from app.store.folders import dictionaries_folder
from app.store.profiles import profile_folder
from engine.errors import DemivoxError
from engine.frontend import RATE

LISTENING_SECONDS = 2
_OPENING_SECONDS = 0.5
_FRAME_SAMPLES = RATE // 30
_DEAD_DECIBELS, _SOFT_DECIBELS, _NOISY_DECIBELS = -100, -50, -30
_SPEECH_OVER_NOISE_DECIBELS, _ENOUGH_OVER_NOISE_DECIBELS = 8, 15
_MOST_CLIPPED_SHARE = 0.002
_TRIED_PIXELS = 8  # of a monitor's corner, too few to hold a word


@dataclass(frozen=True)
class Check:
    name: str
    ok: bool
    detail: str
    cure: str = ""


def run_checks(settings: Settings) -> Iterator[Check]:
    """Takes some seconds, and listens for two of them."""
    checks: dict[str, Callable[[Settings], str | Check]] = {
        "Microphone": _microphone,
        "Speakers": _speakers,
        "Keys": _keys,
        "Controls": _controls,
        "Pictures": _pictures,
        "Hotkey": _hotkey,
        "Tray": _tray,
        "Dictionaries": _dictionaries,
        "Recogniser": _recogniser,
        "Dictation": _dictation,
    }
    failed = set()
    for name, check in checks.items():
        if name == "Pictures" and "Keys" in failed:  # a desktop's dialog that was refused would come again
            continue
        try:
            result = check(settings)
        except DemivoxError as error:
            failed.add(name)
            yield Check(name, False, str(error))
        else:
            yield result if isinstance(result, Check) else Check(name, True, result)


def judge_room(samples: np.ndarray) -> Check:
    """Whether a few seconds of sound, with or without speech in them, will do."""
    frames = samples[: len(samples) // _FRAME_SAMPLES * _FRAME_SAMPLES].reshape(-1, _FRAME_SAMPLES)
    levels = [decibels(frame - frame.mean()) for frame in frames] or [_DEAD_DECIBELS]
    noise, peak = float(np.percentile(levels, 10)), max(levels)
    spoken = peak - noise >= _SPEECH_OVER_NOISE_DECIBELS
    if peak <= _DEAD_DECIBELS:
        cure = "Speak during the test. Check its mute switch, and that the system's privacy settings allow it."
        return Check("Microphone", False, "It gives only digital silence.", cure)
    if np.mean(np.abs(samples) >= 0.99) > _MOST_CLIPPED_SHARE:
        return Check("Microphone", False, "The sound is so loud that it clips.", "Turn the input volume down.")
    if noise > _NOISY_DECIBELS or (spoken and peak > _SOFT_DECIBELS and peak - noise < _ENOUGH_OVER_NOISE_DECIBELS):
        cure = "Bring the microphone closer to your mouth, or move away from the noise."
        return Check("Microphone", False, f"The room is noisy ({noise:.0f} dB).", cure)
    if peak - noise >= _ENOUGH_OVER_NOISE_DECIBELS and peak < _SOFT_DECIBELS:
        return Check("Microphone", False, f"The sound is very soft ({peak:.0f} dB).", "Turn the input volume up.")
    heard = f"Speech at {peak:.0f} dB over" if spoken and peak >= _SOFT_DECIBELS else "No speech was heard, only"
    return Check("Microphone", True, f"{heard} a background of {noise:.0f} dB.")


def _microphone(settings: Settings) -> Check:
    samples = SILENCE
    with closing(Microphone()) as microphone:
        while len(samples) < LISTENING_SECONDS * RATE:
            samples = np.concatenate((samples, microphone.read(settings.microphone, eager=True).samples))
    labels = [device.label for device in microphones() if settings.microphone in ("", device.name, device.label)]
    room = judge_room(samples)
    return Check(room.name, room.ok, ": ".join([*labels[:1], room.detail]), room.cure)


def _speakers(settings: Settings) -> str:
    """demivox works without speakers, so this informs and never fails."""
    risk = "so a video may give commands, and drown yours. A headset helps."
    if not settings.cancel_echo:
        return f"“Ignore what the computer plays” is off, {risk}"
    try:
        with closing(open_played()) as played:
            time.sleep(_OPENING_SECONDS)
            played.read()
            return f"What {played.label} plays is taken out of what the microphone hears."
    except DemivoxError as error:
        return f"What the computer plays cannot be read, {risk} {error}"


def _keys(_settings: Settings) -> str:
    if sys.platform == "darwin":
        from app.desktop.macos.permissions import require_accessibility

        require_accessibility(ask=True)
        return "macOS allows demivox to press keys."
    with closing(desktop_opener()()) as desktop:
        desktop.focus()
        return " ".join((f"They go through {desktop.name}.", *desktop.limits))


def _controls(_settings: Settings) -> str:
    """Keys work without controls, so this informs and never fails."""
    try:
        with closing(open_controls()) as controls:
            return controls.check()
    except DemivoxError as error:
        return f"Other programs' controls cannot be clicked by name. {error} The mouse grid works without."


def _pictures(_settings: Settings) -> str | Check:
    """Commands work without them, so this never fails."""
    try:
        if sys.platform == "darwin":
            from app.desktop.macos.permissions import require_screen_recording

            require_screen_recording(ask=True)
        else:
            _read_a_corner()
    except DemivoxError as error:
        return Check("Pictures", True, "Words that are no controls cannot be clicked.", str(error))
    return "Words that are no controls are read from the window's picture."


def _read_a_corner() -> None:
    with closing(desktop_opener()()) as desktop:
        desktop.ask_for_pictures()
        monitor = desktop.monitors()[0]
        picture = desktop.picture(Area(monitor.x, monitor.y, _TRIED_PIXELS, _TRIED_PIXELS))
    if not picture:
        raise DemivoxError("The desktop gives no picture of the screen.")
    picture.reader([picture.grey])


def _dictation(settings: Settings) -> str:
    """Dictation is optional, so this never fails."""
    try:
        return f"Its model is in {models.require(settings.dictation_model)}."
    except DemivoxError as error:
        return str(error)


def _hotkey(settings: Settings) -> str:
    """The hotkey is not grabbed here, since a running demivox already holds it."""
    if not settings.hotkey:
        return "None is set."
    parse_hotkey(settings.hotkey)
    if sys.platform == "darwin":
        from app.desktop.macos.permissions import require_input_monitoring

        require_input_monitoring()
    return f"{settings.hotkey} ({settings.hotkey_mode})."


def _tray(_settings: Settings) -> str:
    require_qt()
    if sys.platform == "linux":
        from app.desktop.linux.tray import has_tray

        if not has_tray():
            return "There is none, so a small window stands in. On GNOME, the AppIndicator extension adds a tray."
    return "There is one."


def _dictionaries(_settings: Settings) -> str | Check:
    library = Library(dictionaries_folder())
    problems = [str(problem) for name in library.names() for problem in library.get(name).problems]
    if problems:
        cure = f"Mend the {len(problems)} bad line(s) in the editor; `demivox check FILE` lists them."
        return Check("Dictionaries", False, problems[0], cure)
    return f"{len(library.names())}, with no errors. Your own go in {library.user_folder}."


def _recogniser(settings: Settings) -> str:
    from engine.recognizer import Recognizer
    from engine.voice.profile import Profile

    folder = profile_folder(settings.profile) if settings.profile else None
    profile = Profile.load(folder) if folder and Profile.exists(folder) else None
    Recognizer(Library(dictionaries_folder()).active().phrases, settings.scorer, profile).warm_up()
    return f"The {settings.scorer} scorer is ready, with {f'the profile in {folder}' if profile else 'no profile'}."
