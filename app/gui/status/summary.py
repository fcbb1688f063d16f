"""The loop's state and its last utterance, in the words that every window uses."""

from dataclasses import dataclass

from app.gui.icons import Sign
from app.gui.session import Session
from app.gui.widgets.text import percent, sentence
from app.loop.events import Heard, Offered, State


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
    if not heard.reason:
        return _summarise_done(heard)
    if heard.held_back:
        return Summary(Sign.LISTENING, f"Held back: {heard.held_back}", advice_on_held_text(heard), "warning")
    title = f"{heard.phrase}?" if heard.is_understood else "Not understood"
    return Summary(Sign.LISTENING, title, why_not(heard), "warning")


def summarise_offer(offer: Offered) -> Summary:
    lines = [f"{number}   {choice}" for number, choice in enumerate(offer.choices, 1)]
    title = "Did you mean? Say “choose one”" + (", or another" if len(lines) > 1 else "")
    return Summary(Sign.LISTENING, title, "\n".join(lines), "")


def _summarise_done(heard: Heard) -> Summary:
    """A change of text is green only if it was read back."""
    if heard.is_secret:
        return Summary(Sign.HEARING, heard.phrase, "Nothing that is said in a password field is shown or kept.")
    tone, remark = ("muted", "  ·  sent, not checked") if heard.is_unseen else ("good", "")
    if any(each.dictated for each in heard.utterance.recognitions):  # the confidence is only of the pattern's own words
        title, detail = (heard.typed.strip(), "Typed") if heard.typed.strip() else (heard.phrase, heard.effect)
        return Summary(Sign.HEARING, title, detail + remark, tone)
    return Summary(Sign.HEARING, heard.phrase, f"{heard.effect}  ·  {percent(heard.confidence)}{remark}", tone)


def advice_on_held_text(heard: Heard) -> str:
    return f"{why_not(heard).rstrip('.')}. Say “type it here” to type it."


def why_not(heard: Heard) -> str:
    return sentence(heard.reason)


def summarise_held(session: Session) -> str:
    lines = [f"Holding {' + '.join(session.held)}"] if session.held else []
    if session.is_recording:
        lines.append("Recording a macro. Say “stop recording”.")
    if session.moving:
        lines.append(f"{'Scrolling' if session.moving == 'scroll' else 'Moving'}. Say “stop”, “faster” or “slower”.")
    return "\n".join(lines)
