"""Talon's `app:` names are aliases that its scripts define. These are the window classes of the well-known ones."""

from engine.actions.keys import PLATFORM

# Elsewhere their classes would match other programs, as "terminal" matches gnome-terminal.
_ONLY_ON = {"apple_terminal": "mac", "finder": "mac", "windows_explorer": "windows"}
_CLASSES = {
    "vscode": "code, codium, vscodium",
    "firefox": "firefox",
    "chrome": "chrome, chromium",
    "brave": "brave",
    "vivaldi": "vivaldi",
    "opera": "opera",
    "safari": "safari",
    "microsoft_edge": "msedge, microsoft-edge, microsoft edge",
    "thunderbird": "thunderbird",
    "outlook": "outlook",
    "slack": "slack",
    "discord": "discord",
    "signal": "signal",
    "microsoft_teams": "teams, ms-teams",
    "zoom": "zoom",
    "obsidian": "obsidian",
    "emacs": "emacs",
    "sublime": "sublime_text, sublime text",
    "notepad_plus_plus": "notepad++",
    "visual_studio": "devenv",
    "jetbrains": "jetbrains, idea64, pycharm64, webstorm64, intellij idea, pycharm, webstorm",
    "eclipse": "eclipse",
    "rstudio": "rstudio",
    "finder": "finder",
    "windows_explorer": "explorer",
    "nautilus": "nautilus",
    "apple_terminal": "terminal",
    "gnome_terminal": "gnome-terminal",
    "windows_terminal": "windowsterminal",
    "iterm2": "iterm2",
    "kde_konsole": "konsole",
    "kitty": "kitty",
    "alacritty": "alacritty",
    "evince": "evince",
    "okular": "okular",
    "libreoffice": "libreoffice, soffice",
}


def classes_of(alias: str) -> list[str]:
    """None for an alias that is not known, or whose program this system does not have."""
    if alias not in _CLASSES or _ONLY_ON.get(alias, PLATFORM) != PLATFORM:
        return []
    return _CLASSES[alias].split(", ")
