"""Why an utterance was rejected, in words for the user."""

import numpy as np

from engine.confidence.decision import Objection
from engine.confidence.verdict import Verdict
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


def reason_for(objection: Objection | None, verdict: Verdict) -> str:
    if objection is None:
        return ""
    weakest = verdict.phrases[int(np.argmin(verdict.log_odds))].text if verdict.phrases else ""
    return _REASONS[objection].format(part=verdict.unclear, phrase=weakest)
