"""All that follows from a setting's row."""

import argparse
import importlib
import sys

import pytest

from app.cli.options import add_settings, given_settings
from app.settings import ROWS, load_settings, save_settings
from app.settings.manual import PAGE, with_table
from app.settings.row import Flag, Range, Row
from engine.vocabulary import SCORERS


@pytest.mark.skipif(sys.platform == "win32", reason="the page has the defaults of the other systems")
def test_the_manual_s_table_is_that_of_the_rows():
    page = PAGE.read_text(encoding="utf-8")
    assert page == with_table(page), "run: python -m app.settings.manual"


def test_each_default_passes_its_own_check():
    assert [name for name, row in ROWS.items() if not row.accepts(row.default)] == []


@pytest.mark.parametrize("scorer", SCORERS)
def test_every_scorer_can_be_stored(scorer):
    save_settings(scorer=scorer)
    settings, message = load_settings()
    assert (settings.scorer, message) == (scorer, "")


@pytest.mark.parametrize("flag", [row.flag for row in ROWS.values() if row.flag], ids=lambda flag: flag.name)
def test_each_command_has_the_flags_that_the_rows_give_it(flag):
    for command in flag.commands:
        parser = argparse.ArgumentParser()
        importlib.import_module(f"app.cli.{command}").add_arguments(parser)
        assert flag.name in parser.format_help()


def test_a_new_row_brings_its_flag(monkeypatch, capsys):
    monkeypatch.setitem(ROWS, "beep", Row(True, "Beeps.", flag=Flag("--beep", None, ("listen",))))
    monkeypatch.setitem(ROWS, "gap", Row(5, "A gap.", Range(1, 9, 1, "ms"), flag=Flag("--gap", "MS", ("listen",))))
    parser = argparse.ArgumentParser()
    add_settings(parser, "listen", default_to_stored=True)
    options = parser.parse_args(["--no-beep", "--gap", "7", "--pause", "0,5"])
    assert given_settings(options) == {"beep": False, "gap": 7, "pause": 0.5}
    with pytest.raises(SystemExit):
        parser.parse_args(["--gap", "10"])
    assert "10 is not between 1 and 9" in capsys.readouterr().err
