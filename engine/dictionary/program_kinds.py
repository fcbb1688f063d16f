"""The kinds of program that a dictionary can be for, and which programs are of each kind."""

import re
from dataclasses import dataclass

_CODE_FILE = re.compile(
    r"\w\.(?:py[iw]?|[mc]?js|[jt]sx|ts|java|kt|c|h|cc|[ch]pp|cs|go|rs|rb|php|swift|lua|pl|r|sql|s?css|json|ya?ml|toml"
    r"|(?:ba|z)?sh|ps1|bat)(?![\w.])",
    re.IGNORECASE,
)


@dataclass(frozen=True, kw_only=True)
class ProgramKind:
    """A program of any of these kinds has only plain text, so the keys for bold would do something else."""

    description: str
    classes: tuple[str, ...]  # of its windows
    is_terminal: bool
    indents_itself: bool  # by the language's rules

    @property
    def windows(self) -> tuple[str, ...]:
        """As `@window` would name them."""
        return tuple(f"class:{name}" for name in self.classes)


def _classes(*lines: str) -> tuple[str, ...]:
    return tuple(", ".join(lines).split(", "))


PROGRAM_KINDS = {
    "terminal": ProgramKind(
        description="terminals",
        classes=_classes(
            "terminal, term, windowsterminal, xterm, uxterm, konsole, ptyxis, tilix, alacritty, kitty, foot",
            "footclient, wezterm, ghostty, terminator, iterm2, qterminal, lxterminal, urxvt, rxvt, st-256color, sakura",
            "kgx, org.gnome.console, guake, yakuake, tilda, pterm, putty, mintty, mlterm, roxterm, terminology",
            "cmd, powershell, pwsh, conhost, openconsole, wsl",
        ),
        is_terminal=True,
        indents_itself=False,
    ),
    "vscode": ProgramKind(
        description="Visual Studio Code and its kin",
        classes=_classes("code, codium, vscodium, cursor"),
        is_terminal=False,
        indents_itself=True,
    ),
    "code": ProgramKind(
        description="editors of code or plain text",
        classes=_classes(
            "mousepad, geany, kate, kwrite, gedit, texteditor, notepad++, sublime_text, sublime text, jetbrains",
            "pycharm, idea64, emacs, gvim, zed, xcode, thonny, pluma, xed",
        ),
        is_terminal=False,
        indents_itself=False,
    ),
}
TERMINALS_WITHOUT_A_COPY_KEY = frozenset(_classes("xterm, uxterm, urxvt, rxvt"))


def names_a_code_file(title: str) -> bool:
    return bool(_CODE_FILE.search(title))
