import pytest

from engine.actions.kinds import Chord
from engine.actions.output import parse_output
from engine.errors import DemivoxError

NAMES = {
    "X11": "bracketleft=[ Return=enter BackSpace=backspace percent=% Prior=pageup Next=pagedown KP_Add=numplus "
    'KP_7=num7 Control_L=ctrl Super_R=super ISO_Level3_Shift=altgr XF86AudioMute=mute adiaeresis=ä quotedbl="',
    "AutoHotkey": "PgUp=pageup BS=backspace LWin=super RCtrl=ctrl AppsKey=menu NumpadDot=numdecimal "
    "Media_Next=nexttrack Volume_Up=volumeup",
    "Talon": "pgup=pageup keypad_enter=numenter volup=volumeup play_pause=playpause prev=previoustrack",
    "browsers": "ArrowUp=up KeyA=a Digit1=1 Backquote=` ShiftLeft=shift Numpad0=num0 ContextMenu=menu",
}


@pytest.mark.parametrize("tool", NAMES)
def test_keys_as_other_tools_name_them(tool):
    for name, key in (pair.split("=") for pair in NAMES[tool].split()):
        assert parse_output(f"{{{name}}}") == (Chord((key,), 1),), name


@pytest.mark.parametrize("written", ["ctrl l", "ctrl-l", "shift left", "alt-right"])
def test_a_chord_without_its_plus_is_not_taken_for_one_key(written):
    with pytest.raises(DemivoxError, match=r"did you mean .*\+"):
        parse_output(f"{{{written}}}")
