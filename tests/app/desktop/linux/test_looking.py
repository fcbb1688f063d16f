"""What real programs tell of their focused control: its kind, and what its text holds."""

import os
import signal
import sys
from contextlib import ExitStack, closing, suppress

import pytest

from app.desktop import fields
from app.desktop.choice import desktop_opener, open_controls
from app.desktop.controls import ProgramIsSlow
from engine.editing.field import OBJECT, FieldKind, Span
from tests.desktop.processes import ROOT, require, wait_until
from tests.desktop.programs import Site, start_browser, start_office, start_program
from tests.desktop.text_fields import open_field

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="AT-SPI is Linux's")

PROSE, LINE, NO_TEXT, UNKNOWN = FieldKind.PROSE, FieldKind.LINE, FieldKind.NO_TEXT, FieldKind.UNKNOWN
RICH = (
    "<div>Dear 😀 <a href=/sam>Sam Jones</a>, see <img alt=plan src=data:, width=9 height=9> here</div>"
    "<table><tr><td>one<td>two</table><div>The end</div>"
)
FORM = {  # each control's HTML, its kind and its text
    "link": ("<a id=link href=/more>More</a>", NO_TEXT, ""),
    "line": ("<input id=line value='Jo 😀 Smith'>", LINE, "Jo 😀 Smith"),
    "secret": ("<input id=secret type=password value=secret>", FieldKind.PASSWORD, ""),
    "fixed": ("<input id=fixed readonly value=fixed>", NO_TEXT, ""),
    "button": ("<button id=button>Send</button>", NO_TEXT, ""),
    "choice": ("<select id=choice><option>Germany</select>", NO_TEXT, ""),
    "area": ("<textarea id=area>One\ntwo</textarea>", PROSE, "One\ntwo"),
    "shell": ("<textarea id=shell class=xterm-helper-textarea>ls</textarea>", FieldKind.TERMINAL, ""),
    "bare": ("<div id=bare contenteditable>A small room</div>", PROSE, "A small room"),
    "canvas": ("<canvas id=canvas tabindex=0 height=20></canvas>", UNKNOWN, ""),
    "frame": ("<iframe id=frame height=50 srcdoc='<body contenteditable>Framed'></iframe>", PROSE, "Framed"),
    "rich": (
        f"<div id=rich contenteditable role=textbox aria-multiline=true>{RICH}</div>",
        PROSE,
        f"Dear 😀 Sam Jones, see {OBJECT} here\n{OBJECT}\nThe end",
    ),
}
F8_MOVES_THE_FOCUS = """<script>
const ids = [...document.querySelectorAll("[id]")].map(each => each.id);
function next(event) {
    if (event.key != "F8") return;
    const control = document.getElementById(ids.shift());
    (control.contentDocument?.body ?? control).focus();
}
onkeydown = next;
frame.onload = () => frame.contentWindow.onkeydown = next;
</script>"""


@pytest.fixture
def look(controls, focus):
    """Reads the field, once it meets the condition."""

    def read(is_ready=lambda field: True, **options):
        def ready():
            with suppress(ProgramIsSlow):  # it may still be starting
                return is_ready(field := controls.fields.read(focus(), **options)) and field

        return wait_until(ready, 30, lambda: (last := controls.fields.read(focus()), last.role, last.text[:200]))

    controls.allow()
    return read


@pytest.mark.parametrize("browser", ["chromium", "firefox"])
def test_each_control_of_a_page_has_its_kind(desktop, controls, look, browser):
    with closing(Site("Form", "".join(html for html, _, _ in FORM.values()) + F8_MOVES_THE_FOCUS)) as site:
        start_browser(desktop, site, browser)
        field, seen = look(), {}  # the very first reading, of a browser that nobody has asked yet
        assert (field.kind, field.role.split()[0]) == (NO_TEXT, "page")
        for name, (_, kind, text) in FORM.items():
            desktop.run("xdotool", "key", "F8")
            field = seen[name] = look(
                lambda now, last=field, own=text: now.identity != last.identity and now.text == own
            )
            assert (name, field.kind, field.takes_tab) == (name, kind, False)
        assert seen["button"].role == "button Send"
        assert [name for name in ("area", "bare", "frame", "rich") if seen[name].is_plain] == ["area"]
        assert (seen["bare"].lacks_format_keys, seen["frame"].lacks_format_keys) == (browser == "firefox", False)
        assert [field.text[start:end] for start, end in field.links] == ["Sam Jones"]
        controls.fields.select(field, Span(field.text.index("end"), len(field.text)))
        assert look(lambda now: now.selected == "end").identity == field.identity


def test_a_dialog_is_never_taken_for_the_one_before_it(desktop, look):
    require(zenity="zenity")
    seen = []
    for dialog in ("--entry", "--entry", "--question", "--password"):
        program = start_program(desktop, "Asking", "zenity", dialog, "--title=Asking")
        seen.append(look(lambda now: now.kind is not UNKNOWN))
        program.end()
        wait_until(lambda: desktop.focused_title() != "Asking")
    assert [field.kind for field in seen] == [LINE, LINE, NO_TEXT, FieldKind.PASSWORD]
    assert seen[2].role == "button Yes" and len({field.identity for field in seen}) == 4


def test_a_program_with_no_controls_is_unknown_and_one_that_hangs_is_slow(desktop, look):
    editor = desktop.editor(text="notes")
    assert look(lambda now: now.is_read).takes_tab
    os.kill(editor.program.pid, signal.SIGSTOP)
    with pytest.raises(ProgramIsSlow):
        look()
    desktop.terminal()
    assert look().kind is UNKNOWN


def test_an_open_menu_takes_no_text(desktop, look):
    with ExitStack() as stack:
        open_field(desktop, "mousepad", "notes", stack)
        before = look(lambda now: now.is_read)
        assert (before.kind, before.takes_tab, before.is_plain, before.start) == (PROSE, True, True, 0)
        desktop.run("xdotool", "key", "alt+f")
        assert look(lambda now: now.kind is NO_TEXT).role == "menu"
        desktop.run("xdotool", "key", "Escape")
        assert look(lambda now: now.is_read).identity == before.identity


def test_writer_shows_what_cannot_be_read_and_offsets_stay_right(desktop, controls, look):
    document = desktop.folder / "objects.fodt"
    document.write_bytes((ROOT / "tests/files/objects.fodt").read_bytes())
    start_office(desktop, document)
    field = look(lambda now: now.text.endswith("The end"))
    assert field.text.split("\n")[:3] == [
        f"Dear 😀 Sam{OBJECT} see the site now.",
        OBJECT,
        f"A picture {OBJECT} here, page 1 and{OBJECT} so on.",
    ]
    assert [field.text[start:end] for start, end in (*field.links, *field.anchors)] == [
        "the site",
        "Anchored at a character.",
    ]
    assert (field.kind, field.takes_tab, field.start, field.is_cut_after) == (PROSE, True, 0, False)
    for word in ("see", "here"):
        controls.fields.select(field, Span(field.text.index(word), field.text.index(word) + len(word)))
        assert look(lambda now, word=word: now.selected == word).identity == field.identity
        desktop.run("xdotool", "key", "Right")
        field = look(lambda now: not now.selected)
    desktop.run("xdotool", "key", "ctrl+End", "Home", "shift+Left")
    look(lambda now: now.selected == "\n")
    desktop.run("xdotool", "key", "ctrl+End", "type", " of Q3, in 2027, at 10.5 taxi")
    look(lambda now: now.before.endswith("The end of Q3, in 2027, at 10.5 taxi"))  # none of them is a footnote's mark
    desktop.run("xdotool", "key", "ctrl+Home", "Down")
    assert not look(lambda now: now.text == "c1").takes_tab


def test_a_cell_is_read_only_while_it_is_edited(desktop, look):
    start_office(desktop, "--calc")
    assert not look(lambda now: now.kind is FieldKind.CELL).is_read
    desktop.run("xdotool", "type", "12 nails")
    assert look(lambda now: now.before == "12 nails").kind is FieldKind.CELL
    desktop.run("xdotool", "key", "Return", "ctrl+q")
    assert look(lambda now: now.kind is NO_TEXT).role.startswith("button")


@pytest.mark.parametrize("program", ["mousepad", "qt", "textarea", "rich editor", "writer"])
def test_a_long_selection_is_read_whole_or_said_to_be_cut(desktop, look, program, monkeypatch):
    text = "\n".join(f"Line {number} only fills the page, and so do all these other words." for number in range(420))
    with ExitStack() as stack:
        open_field(desktop, program, text, stack)
        field = look(lambda now: now.before.endswith(text[-70:]))
        assert field.is_cut_before and not field.is_cut_after
        desktop.run("xdotool", "key", "shift+Home")
        assert not look(lambda now: now.selected).is_selection_cut
        desktop.run("xdotool", "key", "ctrl+a")
        look(lambda now: len(now.selected) > 200)  # which may be read while the selection grows
        field = look()
        if program == "writer":  # it tells only what shows
            assert field.is_selection_cut
            return
        assert (field.selected, field.is_selection_cut) == (text, False) and len(text) > 3 * fields.REACH
        monkeypatch.setattr("app.desktop.linux.nested_text.LONGEST_SELECTION", 10_000)
        field = look()
        assert field.is_selection_cut and text.startswith(field.selected)


@pytest.mark.parametrize("program", ["writer", "rich editor"])
def test_a_text_that_changes_while_it_is_read_raises_nothing(desktop, controls, focus, look, program):
    with ExitStack() as stack:
        open_field(desktop, program, "Dear Sam,\nWe meet on Monday.", stack)
        look(lambda now: now.is_read)
        keys = [
            "a",
            "b",
            "Return",
            "c",
            "Return",
            "ctrl+a",
            "BackSpace",
            "d",
            "e",
            "f",
            "Return",
            "shift+Up",
            "Delete",
        ] * 15
        typing = desktop.start("xdotool", "key", "--delay", "15", *keys)
        while typing.poll() is None:
            field = controls.fields.read(focus())
            assert 0 <= field.selection.start <= field.selection.end <= len(field.text)
        field = look(lambda now: now.is_read)
        longer = field.typing("the first Friday of next month")
        controls.fields.select(longer, longer.selection)  # its offsets are beyond what was read
        assert look().selection.end <= len(field.text)


@pytest.mark.parametrize("asked", ["field", "controls"])
def test_the_first_question_is_answered_where_the_service_was_not_running(desktop, monkeypatch, asked):
    require(dbus_daemon="dbus-daemon")
    address = f"unix:path={desktop.folder}/bus"
    desktop.variables |= {"DBUS_SESSION_BUS_ADDRESS": address, "GSETTINGS_BACKEND": "memory"}
    desktop.variables["QT_LINUX_ACCESSIBILITY_ALWAYS_ON"] = "1"
    monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", address)
    command = "dbus-daemon", "--session", "--nofork", "--print-address", f"--address={address}"
    desktop.start(*command, start_new_session=True).wait_for("guid=")
    desktop.editor(text="notes")
    with closing(desktop_opener()()) as opened, closing(open_controls()) as controls:
        if asked == "field":
            assert controls.fields.read(opened.focus()).text == "notes"
        else:
            assert "Send" in [control.name for control in controls.showing(opened.focus())]
