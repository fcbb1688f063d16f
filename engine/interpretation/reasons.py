"""Why an utterance was rejected, in words for the user."""

import numpy as np

from engine.interpretation.decision import Objection
from engine.interpretation.verdict import Verdict
from engine.vocabulary import UNLIKE_ANY_PHRASE

_REASONS = {
    Objection.TOO_LONG: "That was too long to be a command.",
    Objection.UNKNOWN_NAME: "Nothing here has that name.",
    Objection.UNFINISHED: "That command was not finished.",
    Objection.AFTER_TALK: "That came straight after other talk. Pause a moment first.",
    Objection.NO_PHRASE: "No active phrase fits that sound.",
    Objection.FAINT: "That was too faint. Speak up, or move nearer to the microphone.",
    Objection.UNLIKE_ANY_PHRASE: UNLIKE_ANY_PHRASE,
    Objection.SPEECH_LEFT_OUT: "Some of that was not understood, so nothing was done.",
    Objection.UNCLEAR_PART: "“{part}” was unclear, so nothing was done.",
    Objection.UNCLEAR_IN_CHAIN: "“{phrase}” was unclear, so none of the chain was done.",
    Objection.CLOSE_RIVAL: "Another phrase sounded nearly as likely.",
    Objection.UNSURE: "Not sure enough. Say it again, or raise the sensitivity.",
    Objection.LONE_COUNT: "A count comes straight after a command.",
}
_LOOK_IT_UP = "Say “what can I say”, or “how do I” and what you want to do."
_TEACH_IT = "If it is missed often, say “voice history”, and teach it with “I said this”."
_IN_PARTS = "Say it again, a few commands at a time."
_REMEDIES = {
    Objection.TOO_LONG: "To have a sentence typed, begin it with “say”, or say “start dictating”.",
    Objection.UNKNOWN_NAME: "Say the name as it is written, or say “show numbers”.",
    Objection.UNFINISHED: "Say all of it, with no long pause.",
    Objection.NO_PHRASE: _LOOK_IT_UP,
    Objection.UNLIKE_ANY_PHRASE: _LOOK_IT_UP,
    Objection.SPEECH_LEFT_OUT: _IN_PARTS,
    Objection.UNCLEAR_IN_CHAIN: _IN_PARTS,
    Objection.UNCLEAR_PART: _TEACH_IT,
    Objection.CLOSE_RIVAL: _TEACH_IT,
    Objection.UNSURE: _TEACH_IT,
    Objection.LONE_COUNT: "Say both in one breath, as in “go down five times”.",
}


def reason_for(objection: Objection | None, verdict: Verdict) -> str:
    if objection is None:
        return ""
    weakest = verdict.phrases[int(np.argmin(verdict.log_odds))].text if verdict.phrases else ""
    return _REASONS[objection].format(part=verdict.unclear, phrase=weakest)


def remedy_for(objection: Objection | None) -> str:
    """What "why" adds to the reason. Empty where that has it already."""
    return _REMEDIES.get(objection, "") if objection else ""
