"""The one way from an utterance to its outcome, through the stages that may take time."""
