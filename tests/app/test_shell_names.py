"""The names in a shell's folder."""

import subprocess

from app.context.shell_names import branches_in, files_in, shell_list
from engine.readings.pronouncer import Pronouncer
from tests.desktop.processes import require, wait_until
from tests.desktop.speaking import User


def values_for(*names):
    return {each.text: each.value for each in shell_list("shell_file", names, Pronouncer()).choice.items}


def test_a_name_is_only_ever_one_argument():
    values = values_for("my notes", "-force", "$(halt)", "two\nlines")
    assert values == {"my notes": "'my notes'", "force": "./-force", "halt": "'$(halt)'"}


def test_words_that_could_mean_two_files_mean_neither():
    values = values_for("report.txt", "report.pdf", "flour", "flower")
    assert values["report dot text"] == "report.txt" and not {"report", "flour", "flower"} & set(values)


def test_a_folder_that_is_gone_has_no_names(tmp_path):
    assert files_in(tmp_path / "gone") == branches_in(tmp_path / "gone") == []


def test_files_and_branches_follow_the_shell_into_a_folder(desktop):
    require(git="git")
    folder = desktop.folder / "old letters"
    identity = "-c", "user.name=test", "-c", "user.email=test@example.org"
    subprocess.run(["git", "init", "--quiet", "--initial-branch=fix/login-page", folder], check=True)
    subprocess.run(["git", "-C", folder, *identity, "commit", "--quiet", "--allow-empty", "-m", "-"], check=True)
    (folder / "read_me.txt").touch()
    typed = desktop.folder / "typed"
    desktop.terminal(script=f'read line; eval "$line"; touch {typed}; read line; echo "$line" > {typed}; read line')
    user = User(desktop, "listen")

    user.say("change directory file old letters", "press enter")
    wait_until(typed.exists)
    user.say("git add file read me", "git merge branch fix login page", "press enter")
    assert wait_until(typed.read_text) == "git add read_me.txt git merge fix/login-page\n"
