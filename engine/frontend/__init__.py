"""From samples to utterances and their features."""

RATE = 11025
HOP = 176  # samples from one frame to the next: 16 ms
FRAME_SECONDS = HOP / RATE
