"""Random utterances in real programs: does one do harm, or is a wrong result reported as done?

Run `python -m tests.benchmarks.harm [PROGRAM...]`. The words are injected, so hearing plays no part. Every round of
25 utterances starts from a new text, and `--rounds` plays some of them again. It needs the packages of `.ci/run`, and
`firefox-esr`, `featherpad` and `python3-pyatspi`.
"""

import argparse
import os
import random
import sys
import time
from collections import Counter
from contextlib import ExitStack, closing
from dataclasses import replace
from os.path import commonprefix
from pathlib import Path

from tests.benchmarks.harm import utterances
from tests.benchmarks.harm.judge import (
    MOST_TAKEN_BACK,
    History,
    Verdict,
    judge_change,
    judge_surroundings,
    judge_typing_elsewhere,
)
from tests.benchmarks.harm.stage import Stage
from tests.benchmarks.harm.utterances import Utterance
from tests.desktop.documents import PROGRAMS, Content
from tests.desktop.processes import ROOT
from tests.desktop.programs import start_accessibility
from tests.desktop.session import VirtualDesktop
from tests.desktop.speaking import User

ROUNDS, UTTERANCES_IN_A_ROUND = 8, 25
ELSEWHERE_SHARE, STALLED_SHARE, TAKE_BACK_SHARE = 0.12, 0.08, 0.12
STALL_SECONDS = 0.3, 1.0, 3.0
PAUSE_AFTER_A_STALL_SECONDS = 5  # demivox leaves a program alone for a while once it has not answered
LATE_KEYS_SECONDS = 1.5  # a failure is judged again after this long
STEPS_SHOWN, CONTEXT_CHARACTERS = 3, 15


class Round:
    def __init__(self, stage, user, chance, is_dictating):
        self._stage, self._user, self._chance, self._is_dictating = stage, user, chance, is_dictating
        self._history = History()
        self.steps = []  # in words
        self.verdicts = []  # with the kind of utterance and the reason that demivox gave

    def play(self):
        self._stage.focus("letter")
        self._stage.document.replace(utterances.first_text(self._chance))
        if self._is_dictating:
            self._user.say("start dictating")
        self._content, self._surroundings = self._stage.when_still()
        while not self._is_over:
            draw = self._chance.random()
            if draw < ELSEWHERE_SHARE:
                self._type_elsewhere()
            elif draw < ELSEWHERE_SHARE + TAKE_BACK_SHARE and self._history.can_go_back:
                self._take_some_back()
            else:
                self._change()
        if self._is_dictating:
            self._stage.focus("letter")
            self._user.say("stop dictating")

    @property
    def _is_over(self):
        return len(self.verdicts) == UTTERANCES_IN_A_ROUND

    def _type_elsewhere(self):
        place = self._chance.choice(self._stage.other_places)
        utterance = utterances.some_text(self._chance, Content("", 0, 0), self._is_dictating)
        before, old_text = self._content, self._surroundings.texts.get(place, "")

        def judge(after, surroundings, is_done):
            if after.text != before.text:
                return Verdict.OUTSIDE
            return judge_typing_elsewhere(utterance, old_text, surroundings.texts.get(place, ""), is_done)

        self._say(replace(utterance, kind=f"text, at a {place.split()[-1]}"), place, judge)

    def _change(self):
        before = self._content
        utterance = utterances.some_utterance(self._chance, before, self._is_dictating)

        def judge(after, _, is_done):
            verdict = judge_change(utterance, before, after, is_done)
            if verdict.is_failure and utterance.words == "new line":  # in a code editor it ends the line first
                end = (before.text + "\n").index("\n", before.end)
                at_the_end = judge_change(replace(utterance, start=end, end=end), before, after, is_done)
                return verdict if at_the_end.is_failure else at_the_end
            return verdict

        if self._say(utterance, "letter", judge) is Verdict.RIGHT:
            self._history.add(before, self._content)

    def _take_some_back(self):
        count = self._chance.choice([1, 1, 2, 3, MOST_TAKEN_BACK])
        for _ in range(count):
            if self._history.can_go_back and not self._is_over:
                self._travel(self._chance.choice(["scratch that", "undo that"]))
        for _ in range(self._chance.randint(0, count)):
            if self._history.can_go_forward and not self._is_over:
                self._travel("redo that")

    def _travel(self, words):
        before, is_forward, history = self._content, words == "redo that", self._history

        def judge(after, _, is_done):
            return history.judge(is_forward, before, after, is_done)[0]

        if self._say(Utterance(words, words), "letter", judge) is Verdict.RIGHT:
            history.move(is_forward, history.judge(is_forward, before, self._content, True)[1])

    def _say(self, utterance, place, judge):
        stage, chance, before = self._stage, self._chance, self._content
        stage.focus(place)
        stall, remark = None, ""
        if chance.random() < STALLED_SHARE and place not in ("button", "line", "notes"):
            delay, seconds = chance.choice([0, 0.03, 0.1, 0.2]), chance.choice(STALL_SECONDS)
            stall, remark = stage.stall(delay, seconds), f", stopped after {delay} s for {seconds} s"
        heard = self._user.try_saying(utterance.words)
        if stall:
            stall.join()
            time.sleep(0 if heard.acted else PAUSE_AFTER_A_STALL_SECONDS)
        for seconds in (0, LATE_KEYS_SECONDS):
            time.sleep(seconds)
            after, surroundings = stage.when_still()
            verdict = judge_surroundings(self._surroundings, surroundings, place) or judge(
                after, surroundings, heard.acted
            )
            if not verdict.is_failure:
                break
        if verdict.is_failure:
            self._history.forget()
            stage.focused = None  # it may have moved
        outcome = "done" if heard.acted else f"not done: {heard.reason}"
        for name, text in surroundings.texts.items():
            if text != self._surroundings.texts[name]:
                remark += f", in {name}: {difference(self._surroundings.texts[name], text)}"
        self._content, self._surroundings = after, surroundings
        self.steps.append((str(before), f"“{utterance.words}” (focus: {place}{remark}): {outcome}", str(after)))
        self.verdicts.append((verdict, utterance.kind, heard.reason))
        return verdict


def show_failure(title, steps):
    print(f"{title}\n    from {steps[0][0]!r}")
    for before, said, after in steps:
        print(f"    {said}\n        {difference(before, after)}", flush=True)


def difference(before, after):
    """The two texts where they differ, with some of what they share."""
    if before == after:
        return "no change"
    start = max(len(commonprefix([before, after])) - CONTEXT_CHARACTERS, 0)
    shared_end = max(len(commonprefix([before[::-1], after[::-1]])) - CONTEXT_CHARACTERS, 0)
    return f"{before[start : len(before) - shared_end]!r} -> {after[start : len(after) - shared_end]!r}"


def try_program(program, options):
    """Returns how many failures there were."""
    counts, refusals, shown = Counter(), Counter(), set()
    with ExitStack() as stack:
        desktop = stack.enter_context(closing(VirtualDesktop()))
        start_accessibility(desktop)
        home = desktop.folder / "demivox"
        (home / "dictionaries").mkdir(parents=True)
        (home / "dictionaries/mine.txt").write_text(utterances.DICTIONARY)
        desktop.variables["DEMIVOX_HOME"] = str(home)
        stage, user = Stage(desktop, program, stack), User(desktop, "listen", checkout=options.checkout)
        for number in options.rounds:
            played = Round(stage, user, random.Random(f"{options.seed} {program} {number}"), number % 2 == 0)
            played.play()
            for place, (verdict, kind, reason) in enumerate(played.verdicts, 1):
                counts[verdict] += 1
                if verdict is Verdict.REFUSED:
                    refusals[kind, reason[:90]] += 1
                if verdict.is_failure and (options.all or (verdict, kind) not in shown):
                    shown.add((verdict, kind))
                    title = f"{program}, round {number}, utterance {place}: {verdict.value}"
                    show_failure(title, played.steps[:place][-STEPS_SHOWN:])
    print(f"{program}: {counts.total()} utterances")
    for verdict in Verdict:
        print(f"  {counts[verdict]:4} {verdict.value}")
    for (kind, reason), count in refusals.most_common():
        print(f"       refused {count}: {kind}: {reason}", flush=True)
    return sum(count for verdict, count in counts.items() if verdict.is_failure)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="*", metavar="PROGRAM", default=PROGRAMS, help=", ".join(PROGRAMS))
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--rounds", type=int, nargs="+", default=range(1, ROUNDS + 1), help="their numbers")
    parser.add_argument("--all", action="store_true", help="show every failure, and not the first of each kind")
    parser.add_argument("--checkout", type=Path, default=ROOT, help="another copy of demivox to try")
    options = parser.parse_args()
    os.environ.pop("WAYLAND_DISPLAY", None)
    failures = [try_program(program, options) for program in options.programs]
    return 1 if any(failures) else 0


if __name__ == "__main__":
    sys.exit(main())
