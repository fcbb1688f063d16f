"""Every setting, one row each, in the order of the settings window and the manual."""

import sys
from dataclasses import dataclass, field, fields
from typing import Any, get_args

from app.settings.row import Control, Flag, Range, Row
from engine.actions.kinds import Corner
from engine.vocabulary import DEFAULT_SCORER


def _row(default: Any, meaning: str, **traits: Any) -> Any:
    return field(default=default, metadata={"row": Row(default, meaning, **traits)})


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Start at login is not here: the system's own entry is the truth about it (see `app.desktop.autostart`)."""

    microphone: str = _row(
        "",
        "A name from `demivox doctor --microphones`. Empty follows the system's default. "
        "Only a device's first two channels are heard; `NAME#3` hears the third alone.",
        control=Control("Hearing", "&Microphone"),
        flag=Flag("--microphone", "NAME", ("listen",)),
        trial="when changed",
        restricts_listening=True,
    )
    sensitivity: float = _row(
        0.5,
        "Higher accepts more.",
        range=Range(0, 1, step=0.05, unit="%"),
        control=Control("Hearing", "&Sensitivity", "Lower it if stray talk presses keys."),
        flag=Flag("--sensitivity", "S", ("listen", "recognize", "spot")),
        trial="when lowered",
        rebuilds_recognizer=True,
        restricts_listening=True,
    )
    pause: float = _row(
        0.3,
        "The seconds of silence that end an utterance.",
        range=Range(0.1, 2, step=0.05, unit="s"),
        control=Control("Hearing", "&Pause", "The silence that ends a command."),
        flag=Flag("--pause", "SECONDS", ("listen", "recognize")),
        trial="when lowered",
        rebuilds_recognizer=True,
    )
    scorer: str = _row(
        DEFAULT_SCORER,
        "The model of speech sounds. `tree` is the lightest; `flat` is only there to compare it with.",
        choices={"neural": "Neural network", "tree": "Tree: the lightest", "flat": None},
        control=Control("Hearing", "S&corer"),
        flag=Flag("--scorer", None, ("listen", "recognize", "learn")),
        trial="when changed",
        rebuilds_recognizer=True,
    )
    cancel_echo: bool = _row(
        True,
        "Takes [what the computer plays](voice.md#your-speakers) out of what the microphone hears.",
        control=Control("Hearing", "&Ignore what the computer plays"),
        rebuilds_recognizer=True,
    )
    offer_by_meaning: bool = _row(
        True,
        "Writes down short speech that is no command, "
        "to [offer the nearest ones](getting-started.md#when-nothing-happens).",
        control=Control("Hearing", "Offer comman&ds by their meaning"),
    )
    wake_phrase: str = _row(
        "computer wake up", "The one thing that is heard while asleep.", control=Control("Sleep", "&Wake phrase")
    )
    start_asleep: bool = _row(
        False,
        "After a start, demivox waits for the wake phrase.",
        control=Control("Sleep", "Start &asleep"),
        restricts_listening=True,
    )
    hotkey: str = _row(
        "",
        "A [hotkey](#the-hotkey) such as `ctrl+alt+v`. Empty for none.",
        control=Control("Keys", "&Hotkey"),
        restricts_listening=True,
    )
    hotkey_mode: str = _row(
        "toggle",
        "Whether the hotkey turns listening on and off, or is held while talking.",
        choices={"toggle": "Turns listening on and off", "hold": "Listens while held"},
        control=Control("Keys", "Hotk&ey use"),
        restricts_listening=True,
    )
    key_milliseconds: int = _row(
        20 if sys.platform == "win32" else 0,
        "How long a key in braces stays down. On Windows the default is 20.",
        range=Range(0, 200, step=4, unit="ms"),
        control=Control("Keys", "&Key time", "Games need 16 to 32 ms."),
    )
    keys_while_locked: bool = _row(
        False,
        "Lets keys reach [the lock screen](#the-lock-screen).",
        control=Control("Keys", "Type in the lock screen, to &unlock"),
    )
    theme: str = _row(
        "system",
        "The colours of demivox's windows.",
        choices={"system": "As the system", "light": "Light", "dark": "Dark"},
        control=Control("General", "&Theme"),
    )
    overlay_corner: str = _row(
        "bottom right",
        "Where the overlay shows.",
        choices={corner: corner.capitalize() for corner in get_args(Corner)},
        control=Control("General", "O&verlay corner"),
    )
    overlay_size: float = _row(
        1.0,
        "How large the overlay is.",
        range=Range(0.75, 2.5, step=0.25, unit="%"),
        control=Control("General", "Overlay si&ze"),
    )
    overlay: bool = _row(True, "Shows what was heard and done.", control=Control("General", "Show the &overlay"))
    scripts: bool = _row(False, "Runs [your scripts](scripts.md).", control=Control("General", "Run m&y scripts"))

    # These are chosen in the tray's menu, or in the windows of the voice and of dictation.
    dictionary: str = _row("", "The dictionary that was chosen in the menu or by `{use ...}`. Empty for none.")
    profile: str = _row(
        "", "The name of the [voice profile](voice.md). Empty for none.", trial="when changed", rebuilds_recognizer=True
    )
    learn_from_use: bool = _row(
        False,
        "[Learns from use](voice.md#learning-from-use) into `profile`, which must have a name. "
        "It has no effect with `listen --profile`.",
    )
    dictation_model: str = _row(
        "base",
        "The name of a dictation model, or its folder.",
        flag=Flag("--model", "M", ("dictate",)),
    )
    dictation_language: str = _row(
        "en",
        "A language code that the dictation model knows, such as `en` or `ja`.",
        flag=Flag("--language", "CODE", ("dictate",)),
    )
    second_opinion: bool = _row(
        True, "Has doubtful commands [judged again](voice.md#a-second-opinion), if the `base` model is there."
    )
    introduced: bool = _row(False, "The welcome window has been seen.")


ROWS: dict[str, Row] = {each.name: each.metadata["row"] for each in fields(Settings)}
