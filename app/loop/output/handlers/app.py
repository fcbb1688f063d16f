"""Works demivox itself. It needs no desktop."""

from app.context.meaning import Context
from app.loop.events import Asked, DictionaryChosen
from app.loop.output.messages import SendReport, SleepAsked
from app.loop.output.plan import declining
from engine.actions import kinds as actions
from engine.dictionary.entry import Entry


def perform(action: actions.AppAction, entry: Entry, context: Context, report: SendReport) -> None:
    """`entry` is the line that the action comes from."""
    match action:
        case actions.Use(name):
            with declining():
                report(DictionaryChosen(context.dictionary_for(name, entry)))
        case actions.Sleep():
            report(SleepAsked())
        case actions.Wake():
            pass  # it is awake already, or this would not have been heard as a command
        case _:
            report(Asked(action))
