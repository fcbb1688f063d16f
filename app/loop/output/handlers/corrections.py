"""Offers other words for one that is wrong, and learns from the correction."""

from functools import partial

from app.loop.events import Hint, Mark
from app.loop.output.marks import Option
from app.loop.output.plan import Declined
from app.loop.output.workspace import Workspace
from app.store.replacements import add_replacement
from app.store.word_list import add_word, load_words
from engine.actions import kinds as actions
from engine.editing.alternatives import alternatives
from engine.editing.change import Change
from engine.editing.field import FieldText, Span
from engine.editing.targets import find
from engine.editing.words import WORD

_MOST_WORDS_LEARNED = 4


def offer_alternatives(field: FieldText, span: Span, workspace: Workspace) -> None:
    def choose(text: str, _: actions.Way) -> None:
        workspace.field.require_unchanged(field)
        workspace.keeper.before_change(field)
        home, now = workspace.revision.take_home(field), workspace.writer.apply(field, Change(span, text))
        workspace.writer.go_back(field, now, span, field.selection.end if home is None else home)
        offer_to_learn(old, text, workspace)

    old = workspace.revision.corrected = field.text_of(span)
    texts = alternatives(old, workspace.revision.guesses, load_words(), workspace.pronouncer) if "\n" not in old else []
    beside = workspace.field.caret_area()
    workspace.marks.offer([Option(Mark(text, None, beside), partial(choose, text)) for text in texts])
    workspace.tell(Hint("Say a number, say the right words, or say “spell that” and its letters."))


def offer_to_learn(old: str, new: str, workspace: Workspace) -> None:
    revision, advice = workspace.revision, []
    is_new = WORD.fullmatch(new) and not workspace.pronouncer.knows(new) and new not in load_words()
    is_short = all(0 < len(text.split()) <= _MOST_WORDS_LEARNED for text in (old, new))
    revision.corrected, revision.new_word = "", new if is_new else ""
    revision.correction = (old, new) if is_short and old != new and "=" not in old else None
    if is_new:
        advice.append(f"Say “remember that” to add “{new}” to your own words.")
    if revision.correction:
        advice.append(f"Say “always write that” to get “{new}” whenever “{old}” is heard.")
    if advice:
        workspace.tell(Hint(" ".join(advice)))


def remember(action: actions.Remember, workspace: Workspace) -> None:
    revision = workspace.revision
    if action.as_replacement:
        if not revision.correction:
            raise Declined("first correct a word")
        add_replacement(*revision.correction)
        workspace.tell(Hint("“{}” is written as “{}” from now on.".format(*revision.correction)))
        return
    word, revision.new_word = revision.new_word, ""
    if not word:
        field = workspace.field.read_unless_password()
        (span,) = find(actions.That(), field)
        word = " ".join(field.text_of(span).split())
    add_word(word)
    workspace.tell(Hint(f"“{word}” is one of your own words now."))
