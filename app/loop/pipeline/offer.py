"""“Did you mean?” After a near miss, the user can pick one of a few phrases."""

from dataclasses import replace

from app.loop.clock import Clock
from app.loop.events import OFFER_SECONDS
from app.loop.request import Request
from engine.actions import kinds as actions
from engine.vocabulary import Match

_GRACE_SECONDS = 1.5  # for a pick that began while the offer still showed


class Offer:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._missed: Request | None = None
        self._until = 0.0

    def withdraw(self) -> None:
        self._missed = None

    def follow(self, request: Request) -> Request:
        """Every live request comes through here. A pick comes out as the request that it stands for."""
        if request.reason:
            return self._offered(request)
        missed, self._missed = self._missed, None
        match request.actions:
            case [actions.Choose(number)] if missed and self._clock.now() < self._until:
                choices = missed.utterance.alternatives
                if number > len(choices):
                    self._missed = missed
                    return request.rejected(f"there is no choice {number}")
                return missed.heard_as(missed.utterance.chosen(choices[number - 1]))
        return request

    def _offered(self, request: Request) -> Request:
        """It keeps only the alternatives that the user can pick."""
        utterance = request.utterance
        choices = tuple(match for match in utterance.alternatives if _does_something(match, request))
        # A pick that was itself nearly missed leaves the offer as it is.
        is_pick = any(isinstance(step, actions.Choose) for step in request.actions)
        is_secret = bool(request.destination and request.destination.is_secret)
        if is_pick or is_secret or not request.settings.overlay or request.reason != utterance.reason:
            choices = ()
        request = replace(request, utterance=replace(utterance, alternatives=choices))
        if choices:
            self._missed = request
            self._until = self._clock.now() + OFFER_SECONDS + _GRACE_SECONDS
        return request


def _does_something(match: Match, request: Request) -> bool:
    entry = request.active.get(match.phrase.identity)
    return bool(entry and not isinstance(entry.filled(match).actions[0], actions.Nothing | actions.Choose))
