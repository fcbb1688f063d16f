"""Test the microphone, keys, tray and permissions, and say how to mend each. The status is 1 if one fails."""

import argparse
from itertools import chain


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--microphones", action="store_true", help="only list the microphones, the default first")
    summary = "try keys, clicks and edits in a test window, and print a report"
    parser.add_argument("--try", dest="trial", action="store_true", help=summary)
    parser.add_argument("--add-extension", action="store_true", help="on GNOME, add the extension that moves windows")


def run(options: argparse.Namespace) -> int:
    from app.audio.devices import microphones
    from app.doctor import LISTENING_SECONDS, Check, run_checks
    from app.settings import load_settings
    from app.store.folders import settings_file
    from app.store.log import log_file

    if options.microphones:
        for device in microphones():
            print(device.name if device.name == device.label else f"{device.name}\t{device.label}")
        return 0
    if options.add_extension:
        from app.desktop.wayland.gnome_shell import add_extension

        print(add_extension())
        return 0
    settings, damage = load_settings()
    if options.trial:
        from app.cli import complain
        from app.trial.report import report
        from app.trial.run import Trial

        complain("a test window opens. Leave the keyboard and the mouse alone for half a minute.")
        trial = Trial(settings)
        checks = list(trial.checks())
        print(report(checks, trial.seen.get("scale")))
        return 0 if all(check.ok for check in checks) else 1
    print(f"Say something: the microphone is tested for {LISTENING_SECONDS} seconds.", flush=True)
    status = 0
    for check in chain([Check("Settings", not damage, damage or str(settings_file()))], run_checks(settings)):
        print(f"{'ok' if check.ok else 'FAILED':7}{check.name:14}{check.detail} {check.cure}".rstrip(), flush=True)
        if not check.ok:
            status = 1
    print(f"The log is {log_file()}")
    return status
