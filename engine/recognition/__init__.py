"""The parts of the recogniser: what an utterance says, when its speaker has finished, and why it is rejected."""
