import subprocess
import sys
import threading
from dataclasses import replace

import numpy as np
import pytest

from app.cli import main
from app.loop.learning.corrections import learn_from
from app.store import profiles
from app.store.leftovers import remove_all_leftovers
from app.store.locking import LOCK_FILE, Busy
from engine.errors import DemivoxError
from engine.readings.pronouncer import Pronouncer
from engine.storage import save_arrays
from engine.voice.profile import Profile
from tests.desktop.processes import DEMIVOX, ROOT, SPEECH
from tests.engine.speech import said

TAKES = (np.ones(9, np.float32),)


def add_sound(name, sound):
    with profiles.editing_profile(folder := profiles.profile_folder(name)) as profile:
        replace(profile, sounds={**profile.sounds, sound: TAKES}).save(folder)


def test_profiles_are_saved_listed_and_deleted(home):
    assert profiles.load_profile("Zoë") == (None, "")
    for name in ("Zoë", "a cold"):
        add_sound(name, "pop")
    assert profiles.profile_names() == ["a cold", "Zoë"]
    assert list(profiles.load_profile("Zoë")[0].sounds) == ["pop"]
    profiles.delete_profile("Zoë")
    profiles.delete_profile("nobody")
    assert {path.name for path in (home / "profiles").rglob("*")} == {"a cold", "profile.npz", LOCK_FILE}


@pytest.mark.parametrize("name", ["", " ", "..", "a/b", "a\\b", "CON", "x" * 61])
def test_a_name_must_be_one_plain_folder(name):
    with pytest.raises(DemivoxError, match="name"):
        profiles.delete_profile(name)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [(lambda file: file.write_bytes(b"torn"), "damaged"), (lambda file: save_arrays(file, 99, {}), "newer demivox")],
)
def test_an_unreadable_profile_is_left_alone(spoil, cause, capsys):
    add_sound("me", "pop")
    file = profiles.profile_folder("me") / "profile.npz"
    spoil(file)
    content = file.read_bytes()
    profile, message = profiles.load_profile("me")
    assert profile is None and cause in message
    with pytest.raises(DemivoxError, match=cause):
        learn_from("me", said("back space"), Pronouncer().phrase("back space"), ())
    assert main(["teach", "--profile", str(file.parent), "magic", str(SPEECH / "abracadabra-1.flac")]) == 1
    assert cause in capsys.readouterr().err
    assert (profiles.profile_names(), file.read_bytes()) == (["me"], content)
    assert {path.name for path in file.parent.iterdir()} == {file.name, LOCK_FILE}


def test_a_link_to_a_missing_disk_is_not_taken_for_a_new_profile(home):
    (home / "profiles").mkdir()
    profiles.profile_folder("me").symlink_to(home / "disk/me")
    assert "cannot be read" in profiles.load_profile("me")[1]
    with pytest.raises(DemivoxError):
        add_sound("me", "pop")
    assert not (home / "disk").exists()


def test_no_thread_loses_another_s_change():
    threads = [threading.Thread(target=add_sound, args=("me", f"sound {number}")) for number in range(8)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(profiles.load_profile("me")[0].sounds) == 8


def test_the_command_line_waits_for_the_app_and_keeps_its_change():
    folder = profiles.profile_folder("me")
    with profiles.editing_profile(folder):
        command = [*DEMIVOX, "teach", "--profile", folder, "magic", SPEECH / "abracadabra-1.flac"]
        teaching = subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True)
        assert any("waiting" in line for line in teaching.stderr)
        learn_from("me", said("abracadabra-2"), Pronouncer().phrase("<spell>"), ())
    teaching.communicate()
    assert (teaching.returncode, set(Profile.load(folder).sounds)) == (0, {"spell", "magic"})


def test_a_killed_writer_leaves_no_lock_and_no_recordings():
    add_sound("me", "pop")
    folder = profiles.profile_folder("me")
    script = """import os, sys
from app.store.profiles import editing_profile, profile_folder
os.fsync = lambda handle: (print("writing", flush=True), sys.stdin.read())
with editing_profile(profile_folder("me")) as profile:
    profile.save(profile_folder("me"))"""
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as writer:
        writer.stdout.readline()
        remove_all_leftovers()
        assert len(list(folder.glob(".*.tmp"))) == 1
        with pytest.raises(Busy), profiles.editing_profile(folder, seconds=0):
            pass
        writer.kill()
    remove_all_leftovers()
    assert {path.name for path in folder.iterdir()} == {"profile.npz", LOCK_FILE}
