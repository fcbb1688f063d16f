"""False actions with Writer's menu items active. Run `python -m tests.benchmarks.menus SETS`."""

import os
import sys
import time
from contextlib import closing
from pathlib import Path

from app.context.names import names_in_menus
from app.desktop.choice import desktop_opener, open_controls
from app.store.dictionaries import Library
from engine.dictionary.names import command_list
from engine.grammar.live_lists import NAMES
from engine.recognizer import Recognizer
from tests.benchmarks.sets import clips
from tests.desktop.programs import start_accessibility, start_office
from tests.desktop.session import VirtualDesktop


def main(sets):
    with closing(VirtualDesktop()) as session:
        os.environ.update(start_accessibility(session))
        start_office(session, "--writer")
        time.sleep(3)
        items = [item for menu in open_controls().menus(desktop_opener()().focus()) for item in menu]
        library = Library(session.folder)
        recognizer = Recognizer(library.active().phrases)
    lists = {NAMES["command"]: command_list("command", names_in_menus(items), library.pronouncer)}
    print(f"{len(items)} menu items")
    for name, every in (("talk", 3), ("remarks", 5)):
        began = time.process_time()
        heard = [
            each for _, clip in clips(sets / name, every=every) for each in recognizer.feed(clip) + recognizer.finish()
        ]
        between = time.process_time()
        again = [each.hearing.with_names(lists) for each in heard if not each.accepted and each.wanted_lists]
        added = [each.recognitions[0].phrase for each in again if each.accepted]
        seconds = f"{between - began:.1f} s and {time.process_time() - between:.1f} s more"
        print(f"{name}: {len(heard)} utterances, {seconds}; the menus add these false actions: {added}", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
