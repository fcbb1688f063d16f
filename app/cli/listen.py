"""Listen and press keys, with no windows, until Ctrl+C. What is not given here comes from the app's settings."""

import argparse
import queue
import signal
import sys
from contextlib import closing, suppress
from dataclasses import replace

from app.audio.recordings import results, stored_profile
from app.cli import complain
from app.cli.lean_start import finish_start
from app.cli.options import add_settings, add_voice, given_settings
from app.cli.printing import as_json
from app.desktop.interface import bounds
from app.loop import events
from engine.actions.kinds import SendDraft, Show
from engine.errors import DemivoxError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--dictionary", metavar="D", help="a file or a name, to choose over those that are always on")
    parser.add_argument("--only", action="store_true", help="leave out those that are always on or follow a window")
    add_settings(parser, "listen", default_to_stored=True)
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")
    add_voice(parser)


def run(options: argparse.Namespace) -> int:
    from app.context.active_dictionaries import choice_for, without_dictation_mode
    from app.loop.assembly import Hearing
    from app.loop.service import LoopService
    from app.settings import load_settings
    from app.store.dictionaries import Library
    from app.store.folders import dictionaries_folder, storage_fault
    from app.store.leftovers import remove_all_leftovers
    from app.store.log import start_log

    start_log()
    remove_all_leftovers()
    settings, damage = load_settings()
    for fault in filter(None, (damage, storage_fault())):
        complain(fault)
    library = Library(dictionaries_folder())
    settings = replace(without_dictation_mode(settings, library), **given_settings(options))
    if options.dictionary is not None:
        settings = replace(settings, dictionary=options.dictionary and choice_for(library, options.dictionary))
    if options.only and not settings.dictionary:
        raise DemivoxError("--only needs a --dictionary")
    arrived: queue.SimpleQueue[events.Event | None] = queue.SimpleQueue()
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):  # each must release the held keys
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: arrived.put(None))
    profile, printer = stored_profile(options.profile), _Printer(options.json)
    hearing = Hearing(library=library, models=options.models, profile=profile, only_chosen=options.only)
    service = LoopService(settings, arrived.put, hearing)
    with closing(service):
        service.start()
        while True:
            with suppress(queue.Empty):
                if (event := arrived.get(timeout=1)) is None:  # on Windows, no signal ends an endless wait
                    return 0
                printer.show(event)
            if service.status.state is not events.State.STARTING:
                finish_start()


class _Printer:
    """What was heard goes to standard output, and all else to standard error."""

    def __init__(self, json: bool) -> None:
        self._json = json
        self._state = ""
        self._active = events.AvailablePhrases((), ())

    def show(self, event: events.Event) -> None:
        match event:
            case events.Heard():
                self._show_heard(event)
            case events.Status(state, detail):
                name = "listening" if state is events.State.HEARING else state.value
                if (line := f"{name}: {detail}" if detail else name) != self._state:
                    self._state = line
                    complain(line)
            case events.AvailablePhrases(dictionaries):
                if dictionaries != self._active.dictionaries:
                    complain(f"dictionaries: {', '.join(dictionaries)}")
                self._active = event
            case events.Offered(choices) if choices:
                complain(f"did you mean: {'; '.join(f'{number} {each}' for number, each in enumerate(choices, 1))}")
            case events.Held(names):
                complain(f"held: {', '.join(names) or 'nothing'}")
            case events.GridShown(cells) if cells:
                area = bounds(cells)
                complain(f"grid: {area.width} x {area.height} at {area.x}, {area.y} (only the tray app draws it)")
            case events.NumbersShown(marks) if marks:
                complain(f"numbers: {len(marks)} (only the tray app draws them)")
            case events.Asked(Show("phrases")):
                complain(f"you can say: {', '.join(entry.phrase.text for entry in self._active.entries)}")
            case events.Asked(Show(window)):
                complain(f"only the tray app has the {window} window")
            case events.CommandMade(output):
                complain(f"add a line to a dictionary: your phrase = {output}")
            case events.Asked(SendDraft()):
                complain("only the tray app has the draft window")
            case events.Notice(text) | events.Hint(text):
                complain(text)

    def _show_heard(self, heard: events.Heard) -> None:
        if self._json:
            for result in results(heard.utterance, heard.entries, heard.acted):
                print(as_json(vars(result) | {"reason": heard.reason}))
        else:
            outcome = f"= {heard.keys}" if heard.acted else f"(not done: {heard.reason})"
            if heard.held_back:
                outcome += " Say “type it here” to type it."
            print(f"{heard.confidence:.2f}  {heard.phrase or '?'} {outcome}")
        sys.stdout.flush()
