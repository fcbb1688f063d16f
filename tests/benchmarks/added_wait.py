"""What looking at the focus and checking the result add to the wait, beside another copy of demivox.

Run `python -m tests.benchmarks.added_wait CHECKOUT [PROGRAM...]`. Both copies run at once, and take turns of five
sentences and five plain keys. The words are injected. Times run from when the output thread is handed the utterance
to the first key at the X server, and to the outcome.
"""

import argparse
import random
import time
from collections import defaultdict
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from statistics import median
from threading import Thread

from Xlib import X, error
from Xlib.display import Display
from Xlib.ext import record

from tests.benchmarks.harm.utterances import WORDS, first_text
from tests.desktop.documents import PROGRAMS, open_document
from tests.desktop.processes import ROOT, wait_until
from tests.desktop.programs import start_accessibility
from tests.desktop.session import VirtualDesktop
from tests.desktop.speaking import User

TURNS, UTTERANCES_IN_A_TURN, WORDS_IN_A_SENTENCE = 4, 5, 8
PAUSE_SECONDS = 0.5


def watch_keys(display_name):
    """Returns a list that grows by the time of each key press."""
    display, times = Display(display_name), []
    ranges = dict.fromkeys(("core_requests", "core_replies", "delivered_events", "errors"), (0, 0))
    ranges |= dict.fromkeys(("ext_requests", "ext_replies"), (0, 0, 0, 0))
    ranges |= {"device_events": (X.KeyPress, X.KeyPress), "client_started": False, "client_died": False}
    context = display.record_create_context(0, [record.AllClients], [ranges])

    def note(reply):
        if reply.category == record.FromServer:
            times.append(time.monotonic())

    def watch():
        with suppress(error.ConnectionClosedError):
            display.record_enable_context(context, note)

    Thread(target=watch, daemon=True).start()
    return times


def time_saying(user, words, key_times):
    """The milliseconds to the first key, and to the outcome."""
    time.sleep(PAUSE_SECONDS)
    heard = user.try_saying(words)
    assert heard.acted, heard.reason
    first_key = wait_until(lambda: [each for each in key_times if each > heard.handed_over_at])[0]
    return 1000 * (first_key - heard.handed_over_at), 1000 * (heard.ended_at - heard.handed_over_at)


def measure(program, checkouts):
    chance, waits = random.Random(0), defaultdict(list)
    with ExitStack() as stack:
        desktop = stack.enter_context(closing(VirtualDesktop()))
        start_accessibility(desktop)
        document, users = open_document(desktop, program, stack), {}
        for name, checkout in checkouts.items():
            desktop.variables["DEMIVOX_HOME"] = str(desktop.folder / name)
            users[name] = User(desktop, "listen", checkout=checkout)
        key_times = watch_keys(desktop.variables["DISPLAY"])
        for _ in range(TURNS):
            text = first_text(chance)
            sentences = [" ".join(chance.sample(WORDS, WORDS_IN_A_SENTENCE)) for _ in range(UTTERANCES_IN_A_TURN)]
            for name, user in users.items():
                document.replace(text)
                waits["sentence", name] += [time_saying(user, f"say <{each}.>", key_times) for each in sentences]
                waits["plain key", name] += [time_saying(user, "back space", key_times) for _ in sentences]
    for (kind, name), times in sorted(waits.items()):
        to_first_key, to_outcome = map(median, zip(*times, strict=True))
        print(
            f"{program:11}{kind:10}{name:6} first key {to_first_key:5.1f} ms, outcome {to_outcome:4.0f} ms", flush=True
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("programs", nargs="*", metavar="PROGRAM", default=PROGRAMS, help=", ".join(PROGRAMS))
    options = parser.parse_args()
    for program in options.programs:
        measure(program, {"other": options.checkout, "this": ROOT})


if __name__ == "__main__":
    main()
