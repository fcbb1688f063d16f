"""A private PulseAudio server with a virtual microphone, which can be unplugged."""

from pathlib import Path

import soundfile
import soxr

from tests.desktop.processes import SPEECH, Processes, require, wait_until


class SoundServer:
    def __init__(self, processes: Processes) -> None:
        require(pulseaudio="pulseaudio", pactl="pulseaudio-utils")
        self._processes, self._socket = processes, processes.folder / "pulse.socket"
        processes.variables["PULSE_SERVER"] = f"unix:{self._socket}"
        self.start()

    def start(self) -> None:
        modules = (
            f"module-native-protocol-unix socket={self._socket} auth-anonymous=1",
            "module-null-sink sink_name=speakers norewinds=1",
            "module-null-sink sink_name=mic_in rate=48000 channels=2 norewinds=1",
        )
        self.program = self._processes.start(
            *("pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no"),
            *(f"--load={module}" for module in modules),
            variables={"XDG_CONFIG_HOME": str(self._processes.folder)},
        )
        sinks = ("pactl", "list", "short", "sinks")
        wait_until(lambda: "mic_in" in self._processes.run(*sinks, check=False), seen=lambda: self.program.output)
        self.control("set-default-sink", "speakers")
        self.plug_in()

    def control(self, *arguments: str) -> str:
        return self._processes.run("pactl", *arguments).strip()

    def plug_in(self) -> None:
        self._microphone = self.control(
            "load-module", "module-remap-source", "source_name=vmic", "master=mic_in.monitor"
        )
        self.control("set-default-source", "vmic")

    def unplug(self) -> None:
        self.control("unload-module", self._microphone)

    def speak(self, recording: str | Path, into: str = "mic_in") -> None:
        """Play a file, or one of tests/speech by its name, to its end."""
        path = recording if isinstance(recording, Path) else SPEECH / f"{recording}.flac"
        samples, rate = soundfile.read(path)
        played = self._processes.folder / "spoken.wav"  # at the sink's rate, since the server's resampler dulls speech
        soundfile.write(played, soxr.resample(samples, rate, 48000), 48000)
        self._processes.run("paplay", "--latency-msec=200", "-d", into, played)
