"""Every action: how it is written between braces, which fields slots can fill, and how it is put in plain words.

`<field>` names one of `FIELDS`. Their values go to the function beside the form, in order. The first form that fits
a command counts.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Generic, TypeVar, get_args

from engine.actions import kinds as do
from engine.actions.fields import only_modifiers
from engine.actions.key_labels import keys_in_words
from engine.dictation.forms import in_form

Kind = TypeVar("Kind")
Step = tuple[int, int]  # to the right, and down


@dataclass(frozen=True)
class Row(Generic[Kind]):
    kind: type[Kind]
    wording: str | Callable[[Kind], str]
    forms: Mapping[str, Callable[..., do.Action]]
    examples: Mapping[str, str] = field(default_factory=dict)  # by first word, for a command that fits no form


_GRID = {"open": "Show the grid", "back": "Widen the grid", "close": "Close the grid", "screen": "Move the grid"}
_WINDOWS = {
    "phrases": "Show what you can say",
    "editor": "Open the editor",
    "learning": "Show what was learned",
    "dictation": "Set dictation up",
    "draft": "Open the draft window",
    "sounds": "Set sounds up",
    "practice": "Start the practice",
    "sheet": "Show the cheat sheet",
}
_HELP = {
    "back": "Turn the list of phrases back",
    "topic": "Show the phrases for {}",
    "search": "Search the phrases for “{}”",
    "why": "Explain the last thing that was not done",
}


def _formatted(form: str, words: str) -> do.Text:
    return do.Text(in_form(words, form))


def _use(name: str) -> do.Use:
    return do.Use("" if name.lower() == "none" else name)


def _show(window: Any) -> do.Action:
    return do.ManageWindow("show desktop") if window == "desktop" else do.Show(window)


def _click(modifiers: tuple[str, ...], kind: tuple[do.Button, int], count: int) -> do.Click:
    button, clicks = kind
    return do.Click(button, clicks * count, only_modifiers(modifiers))


def _scroll(step: Step, count: int) -> do.Scroll:
    return do.Scroll(step[0] * count, step[1] * count)


def _date_in_words(date: do.Date) -> str:
    return f"Type the date {date.year}-{date.month:02}-{date.day:02}"


def _glide_in_words(glide: do.Glide) -> str:
    verb = "Keep scrolling" if glide.what == "scroll" else "Keep moving the pointer"
    return f"{verb} {_direction(*glide.direction)}" if glide.direction else verb


def _steer_in_words(steer: do.Steer) -> str:
    if steer.direction:
        return f"Turn {_direction(*steer.direction)}"
    return {1: "Faster", -1: "Slower", 0: "Go on"}[steer.faster]


def _snap_in_words(snap: do.Snap) -> str:
    window = f"“{snap.name}”" if snap.name else "the window"
    return f"Restore {window}" if snap.place == "restore" else f"Move {window} to the {snap.place}"


def _overlay_in_words(overlay: do.PlaceOverlay) -> str:
    if overlay.corner:
        return f"Move the overlay to the {overlay.corner}"
    return "Make the overlay bigger" if overlay.bigger > 0 else "Make the overlay smaller"


def _point(way: do.Way, target: str | int) -> do.Point:
    return do.Point(target, way)


def _times(count: int) -> str:
    return f" × {count}" if count > 1 else ""


def _direction(dx: int, dy: int) -> str:
    if dx:
        return "left" if dx < 0 else "right"
    return "up" if dy < 0 else "down"


def _click_in_words(click: do.Click) -> str:
    kind = {2: "double ", 3: "triple "}.get(click.count, "") + (f"{click.button} " if click.button != "left" else "")
    words = f"{keys_in_words(click.modifiers)}+{kind}click" if click.modifiers else f"{kind}click".capitalize()
    return words + _times(click.count if click.count > 3 else 1)


def _edit_in_words(edit: do.Edit) -> str:
    match edit.target:
        case do.Words(first, through):
            target = f"“{first}” through “{through}”" if through else f"“{first}”"
        case do.Units(which, unit, count):
            target = f"{which} {count} {unit}s" if count > 1 else f"{which} {unit}"
        case do.That():
            target = "that"
    return f"{edit.verb.capitalize()} {target}" + (f": “{edit.text}”" if edit.text else "")


def _target_in_words(target: str | int) -> str:
    return f"number {target}" if isinstance(target, int) else f"“{target}”"


ROWS: tuple[Row[Any], ...] = (
    # demivox itself
    Row(do.Sleep, "Go to sleep", {"sleep": do.Sleep}),
    Row(do.Wake, "Wake up", {"wake": do.Wake}),
    Row(do.Hide, "Hide the list of phrases", {"hide": do.Hide}),
    Row(
        do.Help,
        lambda asked: _HELP[asked.kind].format(asked.words),
        {
            "help back": partial(do.Help, "back"),
            "help why": partial(do.Help, "why"),
            "help topic: <name>": partial(do.Help, "topic"),
            "help search: <name>": partial(do.Help, "search"),
        },
        {"help": "{help back}, {help why}, {help topic: editing} or {help search: $words}"},
    ),
    Row(
        do.Show,
        lambda show: _WINDOWS.get(show.window, f"Open the {show.window}"),
        {"show <window>": _show},
        {"show": ", ".join(f"{{show {window}}}" for window in get_args(do.Window)) + " or {show desktop}"},
    ),
    Row(
        do.Use,
        lambda use: f"Use “{use.name}”" if use.name else "Leave the mode",
        {"use <dictionary>": _use},
        {"use": "{use spelling} or {use none}"},
    ),
    Row(
        do.PlaceOverlay,
        _overlay_in_words,
        {
            "overlay bigger": partial(do.PlaceOverlay, bigger=1),
            "overlay smaller": partial(do.PlaceOverlay, bigger=-1),
            "overlay <corner>": do.PlaceOverlay,
        },
        {"overlay": "{overlay top left}, {overlay bigger} or {overlay smaller}"},
    ),
    # The course of an output
    Row(do.Stop, "Stop all keys", {"stop": do.Stop}),
    Row(do.Nothing, "Nothing", {"nothing": do.Nothing, "nothing: <name>": do.Nothing}),
    Row(do.Wait, "Wait", {"wait <milliseconds>": do.Wait}, {"wait": "{wait 200}, in milliseconds"}),
    Row(do.Repeat, lambda repeat: "Do the last command again" + _times(repeat.count), {"repeat<count>": do.Repeat}),
    Row(do.Times, lambda times: f"{times.count} times in all", {"times <times>": do.Times}, {"times": "{times 5}"}),
    # Text
    Row(
        do.Text,
        lambda text: f"Type “{text.text}”",
        {r"u\+<code>": do.Text, "<form>: <name>": _formatted},
    ),
    Row(do.Spaced, lambda spaced: f"Type “{spaced.text}”", {"spaced: <name>": do.Spaced}),
    Row(do.Caret, "Put the cursor here", {"caret": do.Caret}),
    Row(do.Snippet, lambda snippet: f"Type “{' ↵ '.join(map(str.strip, snippet.text.splitlines()))}”", {}),
    Row(do.NextPlace, "Go to the next place", {"next place": do.NextPlace}),
    Row(do.CodeLine, "Start a new line of code", {"code line": do.CodeLine}),
    Row(
        do.Indent,
        lambda indent: "Indent more" if indent.step > 0 else "Indent less",
        {"indent more": do.Indent, "indent less": partial(do.Indent, -1)},
    ),
    Row(do.MakeCommand, "Make a command of the selection", {"make command": do.MakeCommand}),
    Row(
        do.Record,
        lambda record: "Record a macro" if record.begins else "Make a command of the macro",
        {"start recording": partial(do.Record, begins=True), "stop recording": partial(do.Record, begins=False)},
    ),
    Row(
        do.Call,
        lambda call: f"Run “{call.name}”",
        {"call <function>": do.Call, "call <function> ?: ?<arguments>": do.Call},
        {"call": "{call stamp} or {call stamp: $style}, with the name of a function in your scripts"},
    ),
    Row(do.Prose, lambda prose: f"Type “{prose.text}”", {"prose: <name>": do.Prose}),
    Row(do.Passage, "Type the draft", {}),
    Row(do.Date, _date_in_words, {"date <year>-<month>-<day>": do.Date}, {"date": "{date 2027-03-14}"}),
    Row(do.LineBreak, "Start a new line", {"line break": do.LineBreak}),
    Row(do.SendDraft, "Type the draft into its program", {"send draft": do.SendDraft}),
    Row(
        do.Edit,
        _edit_in_words,
        {
            "select: <name>": lambda words: do.Edit("select", do.Words(words)),
            "edit spell that: <letters>": lambda letters: do.Edit("spell", do.That(), letters),
            "edit <writing_verb> that with: <name>": lambda verb, text: do.Edit(verb, do.That(), text),
            "edit <writing_verb>: <words> with: <name>": lambda verb, words, text: do.Edit(verb, do.Words(words), text),
            "edit <verb>: <words> through: <name>": lambda verb, *words: do.Edit(verb, do.Words(*words)),
            "edit <verb>: <name>": lambda verb, words: do.Edit(verb, do.Words(words)),
            "edit <verb> that": lambda verb: do.Edit(verb, do.That()),
            "edit <verb> <which> <unit><count>": lambda verb, *units: do.Edit(verb, do.Units(*units)),
        },
        {"edit": "{edit delete: some words}, {edit bold that} or {edit select previous word*3}"},
    ),
    Row(
        do.NextMatch,
        lambda match: f"Move on to the {'next' if match.step > 0 else 'previous'} place",
        {"next match": do.NextMatch, "previous match": partial(do.NextMatch, -1)},
    ),
    Row(do.Remember, "Add the word to your own", {"remember": do.Remember}),
    Row(do.Scratch, "Remove what was just typed", {"scratch": do.Scratch}),
    Row(do.TypeAgain, "Type what could not be typed", {"type again": do.TypeAgain}),
    # Controls
    Row(
        do.Point,
        lambda point: f"{point.way.capitalize()} {_target_in_words(point.target)}",
        {"<way>: <name>": _point, "<way> number <number>": _point},
        {"hover": "{hover: Save} or {hover number 5}"},
    ),
    Row(
        do.DragTo,
        lambda drag: f"Drag {_target_in_words(drag.source)} to {_target_in_words(drag.target)}",
        {"drag: <words> to: <name>": do.DragTo, "drag number <number> to <number>": do.DragTo},
        {"drag": "{drag}, {drag: budget to: Invoices} or {drag number 3 to 7}"},
    ),
    Row(
        do.Numbers,
        lambda numbers: "Number the controls" if numbers.shown else "Hide the numbers",
        {"numbers": do.Numbers, "numbers close": partial(do.Numbers, shown=False)},
    ),
    Row(do.Choose, lambda choose: f"Choose number {choose.number}", {"choose <number>": do.Choose}),
    Row(do.AllowAccessibility, "Let programs show their controls", {"allow accessibility": do.AllowAccessibility}),
    # Windows
    Row(do.SwitchTo, lambda switch: f"Switch to “{switch.name}”", {"switch to: <name>": do.SwitchTo}),
    Row(
        do.Open,
        lambda start: f"Open “{start.name}”",
        {"open: <name>": do.Open},
        {"open": "{open: calculator}, with a name from the system's menu"},
    ),
    Row(
        do.ManageWindow,
        lambda manage: manage.request.capitalize(),
        {request: partial(do.ManageWindow, request) for request in get_args(do.WindowRequest)},
    ),
    Row(
        do.Snap,
        _snap_in_words,
        {"snap <place>: <name>": do.Snap, "snap <place>": do.Snap},
        {"snap": f"{{snap left}} or {{snap left: firefox}}, with {', '.join(get_args(do.Place))}"},
    ),
    # The pointer
    Row(
        do.Glide,
        _glide_in_words,
        {
            "keep scrolling": partial(do.Glide, "scroll"),
            "keep scrolling <direction>": partial(do.Glide, "scroll"),
            "keep moving": partial(do.Glide, "pointer"),
            "keep moving <direction>": partial(do.Glide, "pointer"),
        },
        {"keep": "{keep scrolling down} or {keep moving left}, with up, down, left or right"},
    ),
    Row(
        do.Steer,
        _steer_in_words,
        {
            "faster": partial(do.Steer, 1),
            "slower": partial(do.Steer, -1),
            "keep going": do.Steer,
            "keep going <direction>": partial(do.Steer, 0),
        },
    ),
    Row(do.Halt, "Stop moving", {"stop moving": do.Halt}),
    Row(
        do.Grid,
        lambda grid: f"Cell {grid.number}" if grid.step == "cell" else _GRID[grid.step],
        {
            "grid": partial(do.Grid, "open"),
            "grid back": partial(do.Grid, "back"),
            "grid close": partial(do.Grid, "close"),
            "grid screen": partial(do.Grid, "screen"),
            "grid screen <screen>": partial(do.Grid, "screen"),
            "grid <cell>": partial(do.Grid, "cell"),
        },
        {"grid": "{grid}, {grid 1} to {grid 9}, {grid back}, {grid close}, {grid screen} or {grid screen 2}"},
    ),
    Row(
        do.Move,
        lambda move: f"Pointer {_direction(move.dx, move.dy)} by {abs(move.dx + move.dy)}",
        {"mouse <movement>": lambda step: do.Move(*step)},
        {"mouse": "{mouse left 20}, in pixels, with up, down, left or right"},
    ),
    Row(
        do.Scroll,
        lambda scroll: f"Scroll {_direction(scroll.dx, scroll.dy)}",
        {"scroll <direction><count>": _scroll, "wheel <direction><count>": _scroll},
        {"scroll": "{scroll down} or {scroll down*5}, with up, down, left or right"},
    ),
    Row(do.Drag, "Start dragging", {"drag": do.Drag, "<button> drag": do.Drag}),
    Row(do.Drop, "Drop", {"drop": do.Drop}),
    Row(
        do.Click,
        _click_in_words,
        {"<click> ?click<count>": partial(_click, ()), r"<modifiers> ?\+ ?<click> ?click<count>": _click},
    ),
    # Keys come last, since any command could be the name of one.
    Row(do.Hold, lambda hold: f"Hold {keys_in_words(hold.keys)}", {"hold <keys>": do.Hold}, {"hold": "{hold shift}"}),
    Row(
        do.Release,
        lambda release: f"Release {keys_in_words(release.keys) or 'all keys'}",
        {"release": do.Release, "release <keys>": do.Release},
    ),
    Row(
        do.Chord,
        lambda chord: keys_in_words(chord.keys) + _times(chord.count),
        {"press <keys><count>": do.Chord, "<keys><count>": do.Chord},
    ),
)
