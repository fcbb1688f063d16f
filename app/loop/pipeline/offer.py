"""“Did you mean?” What was not done leaves a few choices, which last until the next command."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from app.audio.source import SILENCE
from app.desktop.interface import FocusedWindow
from app.loop.clock import Clock
from app.loop.events import Hint, Offered, Tell, WordingPicked
from app.loop.pipeline.other_wording import OtherWording, commands_like_dictated_text
from app.loop.request import Request
from engine.actions import kinds as actions
from engine.actions.row import Harm
from engine.dictation.written_commands import spoken_words
from engine.dictionary.entry import Entry
from engine.dictionary.harm import harm_of
from engine.interpretation.tuning import TUNING
from engine.vocabulary import Match, Utterance

_MOST_CHOICES = 4
_LIKE_A_COMMAND = "that sounded like a command"
_KEEP_IT = "Say “keep my wording” to make “{}” a phrase for this."


@dataclass(frozen=True)
class _Choice:
    label: str
    request: Request  # ready to be carried out
    wording: str = ""  # the user's own words, if it was found by their meaning


class Offer:
    """Only the listening thread calls it."""

    def __init__(self, other_wording: OtherWording, clock: Clock, tell: Tell) -> None:
        self._other_wording = other_wording
        self._clock = clock
        self._tell = tell
        self._choices: list[_Choice] = []
        self._waiting: list[_Choice] = []  # for the request that is being rejected
        self._near_miss: tuple[Request, float] | None = None  # the last utterance, and when it came

    def follow(self, request: Request) -> Request:
        """Every live request comes through here. A pick comes out as the request that it stands for."""
        near_miss, self._near_miss = self._near_miss, None
        self._other_wording.drop()
        if request.reason:
            request = _with_usable_alternatives(request)
            self._waiting = _nearly_heard(request)
            if not (near_miss and self._is_said_again(request, *near_miss)):
                self._near_miss = (request, self._clock.now()) if self._waiting else None
                return request
            request = self._waiting[0].request
        self._other_wording.note_command()
        match request.actions:
            case [actions.Choose(number)] if self._choices:
                return self._picked(request, number)
            case [actions.Help("why")]:
                return request
        self.withdraw()
        if request.settings.overlay and (commands := commands_like_dictated_text(request)):
            words = request.entries[0].phrase.text
            self._waiting = [
                *(_choice_by_meaning(request, match, words) for match in commands),
                _Choice(f"Type “{words}”", request),
            ]
            return request.rejected(_LIKE_A_COMMAND)
        return request

    def make(self, rejected: Request) -> None:
        """Call it once the rejection has been told. Speech that leaves no choices leaves the offer as it is."""
        choices, self._waiting = self._waiting, []
        if choices and rejected.settings.overlay:
            self._show(choices)
        if not _is_pick(rejected):
            self._other_wording.begin(rejected)

    def step(self) -> None:
        """Adds what was found by meaning. The choices that show already keep their numbers."""
        if not (found := self._other_wording.take()):
            return
        shown = [
            each.request.actions for each in self._choices if each.request.destination is found.request.destination
        ]
        new = [_choice_by_meaning(found.request, match, found.words) for match in found.commands]
        new = [each for each in new if each.request.actions not in shown]
        if new and found.request.settings.overlay:
            self._choices = [*(self._choices if shown else []), *new][:_MOST_CHOICES]
        self._show(self._choices, found.words)

    def follow_focus(self, window: FocusedWindow) -> None:
        destination = self._choices[0].request.destination if self._choices else None
        if destination and destination.window.done() and destination.window.result().id != window.id:
            self.withdraw()

    def withdraw(self) -> None:
        self._other_wording.drop()
        self._waiting, self._near_miss = [], None
        if self._choices:
            self._show([])

    def _show(self, choices: list[_Choice], wording: str = "") -> None:
        self._choices = choices
        self._tell(Offered(tuple(each.label for each in choices), wording))

    def _picked(self, request: Request, number: int) -> Request:
        if number > len(self._choices):
            return request.rejected(f"there is no choice {number}")
        choice = self._choices[number - 1]
        self.withdraw()
        if choice.wording:
            self._tell(WordingPicked(choice.wording, _output_for_any_window(choice.request.entries[0])))
            self._tell(Hint(_KEEP_IT.format(choice.wording)))
        return choice.request

    def _is_said_again(self, request: Request, earlier: Request, moment: float) -> bool:
        if not self._waiting or self._clock.now() - moment > TUNING.repeat_within_seconds:
            return False
        meant = self._waiting[0]
        return count_as_said(meant.label, harm_of(meant.request.actions), (earlier.utterance, request.utterance))


def count_as_said(words: str, harm: Harm, misses: Sequence[Utterance]) -> bool:
    """Where another phrase sounded nearly as likely, a repeat would not show which of the two is meant."""
    if any(each.miss.has_close_rival or _phrase_of(each) != words for each in misses):
        return False
    needed = dict(zip(Harm, TUNING.repeat_mean_confidence_by_harm, strict=True))[harm]
    return fmean(min(said.confidence for said in each.recognitions) for each in misses) >= needed


def _with_usable_alternatives(request: Request) -> Request:
    utterance = request.utterance
    if _is_pick(request) or request.is_secret or request.reason != utterance.reason:
        return replace(request, utterance=replace(utterance, alternatives=(), miss=replace(utterance.miss, chain=())))
    usable = tuple(match for match in utterance.alternatives if _does_something(match, request))
    return replace(request, utterance=replace(utterance, alternatives=usable))


def _nearly_heard(request: Request) -> list[_Choice]:
    chain = request.utterance.miss.chain
    if chain and all(_does_something(match, request) for match in chain):
        return [_choice(request, chain)]
    return [_choice(request, [match]) for match in request.utterance.alternatives]


def _choice(request: Request, matches: Sequence[Match]) -> _Choice:
    utterance = request.utterance.chosen(*matches)
    return _Choice(_phrase_of(utterance), request.heard_as(utterance))


def _choice_by_meaning(request: Request, match: Match, wording: str) -> _Choice:
    """It has no sound: the user said other words, so nothing may be learned from them."""
    utterance = replace(request.utterance.chosen(match), samples=SILENCE)
    return _Choice(match.said.text, request.heard_as(utterance), " ".join(spoken_words(wording)).lower())


def _output_for_any_window(entry: Entry) -> str:
    """Not the keys themselves where that can be helped, since a terminal has others for "copy that"."""
    if entry.slots:
        return entry.output
    return entry.written.output if entry.written.borrows else f"{{as: {entry.phrase.text}}}"


def _phrase_of(utterance: Utterance) -> str:
    return " ".join(said.phrase for said in utterance.recognitions)


def _is_pick(request: Request) -> bool:
    return any(isinstance(step, actions.Choose) for step in request.actions)


def _does_something(match: Match, request: Request) -> bool:
    entry = request.active.get(match.phrase.identity)
    return bool(entry and not isinstance(entry.filled(match).actions[0], actions.Nothing | actions.Choose))
