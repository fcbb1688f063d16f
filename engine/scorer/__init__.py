"""From an utterance's spectra to a log likelihood for every state in every frame."""
