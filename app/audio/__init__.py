"""Microphones and playback: through the PulseAudio or PipeWire server where there is one, else through PortAudio."""
