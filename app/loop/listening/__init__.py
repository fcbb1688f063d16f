"""Audio in, utterances out: the modes, the recognisers, and what can be said now."""
