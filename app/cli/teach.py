"""Teach the sound <NAME> from recordings, one take a file; three are enough. Teaching it again adds to it."""

import argparse

from app.audio.recordings import active_dictionaries, read_take
from app.cli import complain
from app.cli.options import add_voice, models
from app.cli.printing import announce_compiling, announce_waiting
from app.store.profiles import editing_profile
from engine.errors import DemivoxError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME")
    parser.add_argument("files", nargs="*", metavar="FILE")
    add_voice(parser, required=True)
    summary = "warn if the sound is too near a phrase in it (default: the dictionaries that are always on)"
    parser.add_argument("--dictionary", action="append", default=[], metavar="D", help=summary)
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--list", action="store_true", help="list the profile's sounds")
    instead.add_argument("--play", action="store_true", help="play the takes of NAME")
    instead.add_argument("--remove", action="store_true", help="forget NAME")


def run(options: argparse.Namespace) -> int:
    from engine.voice.profile import Profile
    from engine.voice.sounds.teaching import forget, sound_name

    managing = options.list or options.play or options.remove
    needs_files, needs_name = not managing, not options.list
    if bool(options.files) != needs_files or (options.name is not None) != needs_name:
        raise DemivoxError("give NAME FILE..., or --list, or --play NAME, or --remove NAME")
    if not managing:
        return _teach(sound_name(options.name), options)
    profile = Profile.load(options.profile)
    if options.list:
        for name, takes in sorted(profile.sounds.items()):
            print(f"<{name}>: {len(takes)} takes")
        return 0
    name = sound_name(options.name)
    if name not in profile.sounds:
        raise DemivoxError(f"{options.profile}: there is no sound <{name}>; --list shows those that there are")
    if options.remove:
        with editing_profile(options.profile, announce_waiting) as profile:
            forget(profile, name).save(options.profile)
        print(f"<{name}> was removed.")
    else:
        from app.audio.playback import play

        for take in profile.sounds[name]:
            play(take).result()
    return 0


def _teach(name: str, options: argparse.Namespace) -> int:
    from engine.frontend.takes import loudest_segment
    from engine.voice.sounds.teaching import teach

    announce_compiling()
    takes = []
    for file in options.files:
        try:
            if loudest_segment(take := read_take(file)) is None:
                raise DemivoxError(f"{file}: left out: it is silent, or no sound stands out from the noise")
            takes.append(take)
        except DemivoxError as error:
            complain(error)
    if not takes:
        raise DemivoxError(f"<{name}> was not taught: no take could be used")
    rivals = active_dictionaries(options.dictionary).phrases
    with editing_profile(options.profile, announce_waiting) as profile:
        lesson = teach(profile, name, takes, rivals, **models(options))
        lesson.profile.save(options.profile)
    for warning in lesson.warnings:
        complain(warning)
    print(f"<{name}> now has {len(lesson.profile.sounds[name])} takes. Use it in a dictionary: <{name}> = {{click}}")
    return 0
