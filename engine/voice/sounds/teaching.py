"""Teaches, corrects and removes sounds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from engine.errors import DemivoxError
from engine.frontend.endpointer import Segment
from engine.frontend.takes import loudest_segment
from engine.recognizer import Recognizer
from engine.scorer.network import Network
from engine.storage import RESOURCES
from engine.vocabulary import Phrase
from engine.voice.profile import SOUND_NETWORK, Profile
from engine.voice.rebuilding import refreshed
from engine.voice.sounds.growing_network import GrowingNetwork
from engine.voice.sounds.matching import SoundMatcher, grown_from, sound_frames

MOST_SOUNDS = 200
FIRST_TAKES, LATEST_TAKES = 5, 5  # a sound keeps those that taught it for ever, and its latest uses
_LONGEST_NAME = 60
_LONGEST_SECONDS = 2.5


@dataclass(frozen=True)
class Lesson:
    profile: Profile
    warnings: tuple[str, ...]


def sound_name(name: str) -> str:
    """As a dictionary spells it between < and >."""
    name = " ".join(name.strip().removeprefix("<").removesuffix(">").lower().split())
    if not 0 < len(name) <= _LONGEST_NAME or any(mark in name for mark in "<>=[]{}") or not name.isprintable():
        raise DemivoxError(f"a sound's name needs 1 to {_LONGEST_NAME} characters, and none of < > = [ ] {{ }}")
    return name


def teach(
    profile: Profile, name: str, takes: Sequence[np.ndarray], phrases: Sequence[Phrase] = (), models: Path = RESOURCES
) -> Lesson:
    """Adds takes to a sound, new or known. A confirmed use and a correction are each one more take."""
    name, segments = sound_name(name), [_checked(take, number) for number, take in enumerate(takes, 1)]
    if not segments:
        raise DemivoxError(f"<{name}> needs at least one take")
    if name not in profile.sounds and len(profile.sounds) >= MOST_SOUNDS:
        raise DemivoxError(f"a profile holds at most {MOST_SOUNDS} sounds; remove one first")
    profile, network = refreshed(profile, models), Network.load(models)
    grown = _grown(profile, network)
    warnings = _near_sounds(name, segments, SoundMatcher(grown, network), profile)
    warnings += _near_phrases(name, takes, phrases, profile, models)
    for segment in segments:
        grown.learn(name, sound_frames(segment, network)[0])
    own = [path for path in grown.paths if path.label == name]
    grown.keep([path for path in grown.paths if path.label != name or path in _bounded(own)])
    stored = _bounded([*profile.sounds.get(name, ()), *(np.trim_zeros(segment.samples) for segment in segments)])
    return Lesson(_with_sounds(profile, {**profile.sounds, name: tuple(stored)}, grown), tuple(warnings))


def forget(profile: Profile, name: str) -> Profile:
    name = sound_name(name)
    if name not in profile.sounds:
        raise DemivoxError(f"no sound named <{name}> has been taught")
    grown = GrowingNetwork.from_arrays(profile.learned[SOUND_NETWORK])
    grown.keep([path for path in grown.paths if path.label != name])
    profile = replace(profile, uses=tuple(use for use in profile.uses if use.phrase.text != f"<{name}>"))
    return _with_sounds(profile, {other: takes for other, takes in profile.sounds.items() if other != name}, grown)


def _checked(take: np.ndarray, number: int) -> Segment:
    segment = loudest_segment(take)
    if segment is None:
        raise DemivoxError(f"take {number} is silent, or no sound stands out from the noise")
    if segment.loud_seconds > _LONGEST_SECONDS:
        raise DemivoxError(f"take {number} is longer than {_LONGEST_SECONDS} s; a sound has to be shorter")
    return segment


def _bounded(takes: list) -> list:
    return takes[:FIRST_TAKES] + takes[FIRST_TAKES:][-LATEST_TAKES:]


def _grown(profile: Profile, network: Network) -> GrowingNetwork:
    arrays = profile.learned.get(SOUND_NETWORK)
    return GrowingNetwork.from_arrays(arrays) if arrays else grown_from(profile.sounds, network)


def _with_sounds(profile: Profile, sounds: dict[str, tuple[np.ndarray, ...]], grown: GrowingNetwork) -> Profile:
    learned = {part: arrays for part, arrays in profile.learned.items() if part != SOUND_NETWORK}
    return replace(profile, sounds=sounds, learned={**learned, SOUND_NETWORK: grown.arrays()} if sounds else learned)


def _near_sounds(name: str, segments: Sequence[Segment], matcher: SoundMatcher, profile: Profile) -> list[str]:
    matches = [matcher.match(segment, profile.sounds) for segment in segments]
    near = sorted({match.name for match in matches if match and match.name != name and match.log_odds > 0})
    return [f"<{name}> is very like <{other}>; they may be confused, so a different sound is safer" for other in near]


def _near_phrases(
    name: str, takes: Sequence[np.ndarray], phrases: Sequence[Phrase], profile: Profile, models: Path
) -> list[str]:
    spoken = [phrase for phrase in phrases if phrase.words]
    if not spoken:
        return []
    recognizer = Recognizer(spoken, profile=profile, models=models)
    heard = [utterance for take in takes for utterance in recognizer.feed(take) + recognizer.finish()]
    near = sorted({r.phrase for utterance in heard for r in utterance.recognitions if r.confidence > 0.5})
    return [f"<{name}> is very like the phrase “{phrase}”; they may be confused" for phrase in near]
