"""The loop's state and its last utterance, in the words that every window uses."""

from dataclasses import dataclass

from app.gui.icons import Sign
from app.gui.session import Session
from app.gui.widgets.text import percent, sentence
from app.loop.events import Heard, State
from engine.actions.kinds import Prose


@dataclass(frozen=True)
class Summary:
    sign: Sign
    title: str
    detail: str = ""
    tone: str = "muted"


def summarise_state(session: Session) -> Summary:
    state, detail, settings = session.status.state, sentence(session.status.detail), session.settings
    if state is State.BUSY:
        return Summary(Sign.HEARING, "One moment", detail, "warning")
    sign = Sign[state.name]
    if state is State.FAULTY:
        return Summary(sign, "Not working", detail, "error")
    if state is State.STARTING:
        return Summary(sign, "Starting", detail)
    if session.claimed_for:
        return Summary(sign, session.claimed_for, "No keys are sent.")
    if state is State.ASLEEP:
        return Summary(sign, "Asleep", f"Say “{settings.wake_phrase}” to wake it." if settings.wake_phrase else "")
    if state is State.OFF:
        how = "Hold {} to talk." if settings.hotkey_mode == "hold" else "Press {} to listen."
        return Summary(sign, "Off", how.format(settings.hotkey) if settings.hotkey else "The microphone is closed.")
    if session.dictating:
        return Summary(Sign.DICTATING, "Dictating", "All that you say is typed.", "warning")
    return Summary(sign, "Hearing speech" if state is State.HEARING else "Listening")


def summarise_heard(heard: Heard) -> Summary:
    is_dictated = any(each.dictated for each in heard.utterance.recognitions)
    if not heard.reason and is_dictated:  # the confidence is only that of the pattern's own words
        return Summary(Sign.HEARING, heard.phrase, heard.effect, "good")
    if not heard.reason:
        return Summary(Sign.HEARING, heard.phrase, f"{heard.effect}  ·  {percent(heard.confidence)}", "good")
    if any(isinstance(step, Prose) for entry in heard.entries for step in entry.actions):
        return Summary(Sign.LISTENING, heard.phrase, f"{why_not(heard)}. Say “type it here” to type it.", "warning")
    if choices := heard.utterance.alternatives:
        lines = [f"{number}   {match.said.text}" for number, match in enumerate(choices, 1)]
        return Summary(
            Sign.LISTENING, "Did you mean? Say “choose one”" + ", or another" * bool(choices[1:]), "\n".join(lines), ""
        )
    title = f"{heard.phrase}?" if heard.is_understood else "Not understood"
    return Summary(Sign.LISTENING, title, why_not(heard), "warning")


def why_not(heard: Heard) -> str:
    return sentence(heard.reason)


def summarise_held(session: Session) -> str:
    lines = [f"Holding {' + '.join(session.held)}"] if session.held else []
    if session.is_recording:
        lines.append("Recording a macro. Say “stop recording”.")
    if session.moving:
        lines.append(f"{'Scrolling' if session.moving == 'scroll' else 'Moving'}. Say “stop”, “faster” or “slower”.")
    return "\n".join(lines)
