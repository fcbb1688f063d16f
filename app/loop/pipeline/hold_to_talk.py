"""The hotkey in its `hold` mode: the microphone is open only while it is down, and keys wait until it is up."""

from dataclasses import dataclass


@dataclass
class HoldToTalk:
    enabled: bool = False
    down: bool = False

    @property
    def waiting(self) -> bool:
        return self.enabled and not self.down
