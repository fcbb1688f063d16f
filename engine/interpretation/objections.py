"""Why an utterance is rejected, in words for the user."""

from enum import Enum

_LOOK_IT_UP = "Say “what can I say”, or “how do I” and what you want to do."
_TEACH_IT = "If it is missed often, say “voice history”, and teach it with “I said this”."
_IN_PARTS = "Say it again, a few commands at a time."


class Objection(Enum):
    """The reason, and what "why" adds to it."""

    TOO_LONG = (
        "That was too long to be a command.",
        "To have a sentence typed, begin it with “say”, or say “start dictating”.",
    )
    UNKNOWN_NAME = "Nothing here has that name.", "Say the name as it is written, or say “show numbers”."
    UNFINISHED = "That began like a command, but was not all of one.", f"Say it with no long pause. {_LOOK_IT_UP}"
    AFTER_TALK = "That came straight after other talk. Pause a moment first.", ""
    NO_PHRASE = "No active phrase fits that sound.", _LOOK_IT_UP
    FAINT = "That was too faint. Speak up, or move nearer to the microphone.", ""
    UNLIKE_ANY_PHRASE = "That did not sound like any active phrase.", _LOOK_IT_UP
    SPEECH_LEFT_OUT = "Some of that was not understood, so nothing was done.", _IN_PARTS
    UNCLEAR_PART = "“{part}” was unclear, so nothing was done.", _TEACH_IT
    UNCLEAR_IN_CHAIN = "“{phrase}” was unclear, so none of the chain was done.", _IN_PARTS
    CLOSE_RIVAL = "Another phrase sounded nearly as likely.", _TEACH_IT
    UNSURE = "Not sure enough. Say it again, or raise the sensitivity.", _TEACH_IT
    LONE_COUNT = "A count comes straight after a command.", "Say both in one breath, as in “go down five times”."

    def __init__(self, reason: str, remedy: str) -> None:
        self.reason = reason
        self.remedy = remedy


NEAR_MISSES = Objection.UNSURE, Objection.CLOSE_RIVAL, Objection.UNCLEAR_PART
ABOUT_THE_NEAREST_PHRASE = *NEAR_MISSES, Objection.UNCLEAR_IN_CHAIN, Objection.SPEECH_LEFT_OUT
