import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.actions import kinds as do
from engine.actions.output import parse_output
from engine.errors import DemivoxError


@pytest.mark.parametrize(
    ("output", "actions"),
    [
        ("Best,{enter}Zoë", [do.Text("Best,"), do.Chord(("enter",)), do.Text("Zoë")]),
        ("{Control + Shift + T}", [do.Chord(("ctrl", "shift", "t"))]),
        ("{Page Up*3}", [do.Chord(("pageup",), 3)]),
        (
            "{ctrl++}{+*2}{**2}{ctrl+|}",
            [do.Chord(("ctrl", "+")), do.Chord(("+",), 2), do.Chord(("*",), 2), do.Chord(("ctrl", "|"))],
        ),
        ("f() {{}{U+00A0}", [do.Text("f() {}\xa0")]),
        ("{hold shift+alt}{release alt}{release}", [do.Hold(("shift", "alt")), do.Release(("alt",)), do.Release()]),
        ("{wait 200}{scratch}", [do.Wait(200), do.Scratch()]),
        ("{ctrl+right click}{double click}", [do.Click("right", 1, ("ctrl",)), do.Click("left", 2)]),
        ("{drag}{mouse up 20}{drop}", [do.Drag(), do.Move(0, -20), do.Drop()]),
        ("{scroll down*5}{scroll lock}", [do.Scroll(0, 5), do.Chord(("scrolllock",))]),
        ("{grid}{grid 5}{grid screen 2}", [do.Grid("open"), do.Grid("cell", 5), do.Grid("screen", 2)]),
        ("{use My Words}{use none}", [do.Use("My Words"), do.Use("")]),
        ("{sleep}{wake}{show phrases}", [do.Sleep(), do.Wake(), do.Show("phrases")]),
        ("{repeat*2}", [do.Repeat(2)]),
        ("{times 5}", [do.Times(5)]),
    ],
)
def test_outputs(output, actions):
    assert list(parse_output(output)) == actions


def test_one_output_serves_every_platform():
    output = "{mod+c}{ctrl+left | mac: alt+left}"
    assert parse_output(output, "windows") == (do.Chord(("ctrl", "c")), do.Chord(("ctrl", "left")))
    assert parse_output(output, "mac") == (do.Chord(("super", "c")), do.Chord(("alt", "left")))


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("{crtl+t}", 'did you mean "ctrl"'),
        ("{ctrl-t}", 'did you mean "ctrl+t"'),
        ("{home | mac: cmd+lfet}", 'did you mean "left"'),
        ("{home | amiga: left}", "unknown platform"),
        ("{ctrl+t", "never closed"),
        ("{ctrl+}", "missing"),
        ("{left*0}", "from 1 to 100"),
        ("{left*" + "9" * 5000 + "}", "from 1 to 100"),
        ("{left*100}" * 101, "more than 10,000 keys"),
        ("{wait 6000}{wait 6000}", "add up"),
        ("{wait}", "{wait 200}"),
        ("{sleep*2}", "takes no count"),
        ("a{times 2}", "whole output"),
        ("{a+click}", "can go with a click"),
        ("a\x1bb", "U+001B"),
        ("{U+D800}", "cannot be typed"),
        ("", "nothing to type"),
    ],
)
def test_mistakes_name_their_cause(output, cause):
    with pytest.raises(DemivoxError, match=re.escape(cause)):
        parse_output(output)


@settings(derandomize=True, deadline=None)
@given(st.text(st.characters(categories=("L", "N", "P", "S")), min_size=1))
def test_any_text_can_be_typed(text):
    assert parse_output(text.replace("{", "{{")) == (do.Text(text),)
