"""The microphones that can be chosen."""

import sys
from contextlib import closing

from app.audio import portaudio, pulse
from app.audio.channels import choices
from app.audio.loopback import Loopback
from app.audio.monitor import Monitor
from app.audio.source import Device, Played, Stream
from engine.errors import DemivoxError


def microphones() -> list[Device]:
    """The default comes first. Raises DemivoxError if the sound system cannot be reached."""
    if not pulse.is_in_use():
        return portaudio.microphones()
    with closing(pulse.Server()) as server:
        return [choice for each in server.inputs() for choice in choices(each.device, each.channels)]


def open_played() -> Played:
    """Raises DemivoxError where what the computer plays cannot be had."""
    if pulse.is_in_use():
        return Monitor()
    if sys.platform == "win32":
        return Loopback()
    if sys.platform == "darwin":
        raise DemivoxError("demivox cannot read it on macOS.")
    raise DemivoxError("That needs a sound server, PipeWire or PulseAudio.")


def open_stream(name: str) -> Stream:
    return pulse.PulseStream(name) if pulse.is_in_use() else portaudio.PortAudioStream(name)
