"""Holds the tray, the overlay and the windows. A window is imported and built only when it is first asked for."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import assert_never

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication, QSystemTrayIcon

from app.desktop.interface import Area
from app.gui.safeguards.essential_phrases import EssentialPhrasesWatch
from app.gui.session import Session
from app.gui.status.grid import GridWindow
from app.gui.status.numbers import NumbersWindow
from app.gui.status.overlay import Overlay
from app.gui.status.tray import Tray
from app.gui.theme import apply_theme
from app.gui.widgets.window import Window
from app.loop.events import Mark
from app.settings import ROWS
from app.store.folders import storage_fault
from app.store.unsaved_texts import has_texts
from engine.actions import kinds as actions

_KEYS_MILLISECONDS = 200  # for keys that were sent to the draft just before to arrive in it


class AppWindows(QObject):
    def __init__(self, application: QApplication, session: Session) -> None:
        super().__init__()
        self._application, self._session = application, session
        self._theme = session.settings.theme
        self._apply_theme()
        self.windows: dict[str, Window] = {}
        self.tray, self.overlay = Tray(session), Overlay(session)
        EssentialPhrasesWatch(self, session)
        self._send_draft: Callable[[], None] = lambda: None
        self.grid: GridWindow | None = None
        self.numbers: NumbersWindow | None = None
        application.styleHints().colorSchemeChanged.connect(self._apply_theme)
        session.settings_changed.connect(self._on_settings)
        session.window_asked.connect(self.show)
        session.asked.connect(self._perform)
        session.command_made.connect(self._ask_for_a_phrase)
        session.quit_asked.connect(application.exit)
        session.grid_changed.connect(self._show_grid)
        session.numbers_changed.connect(self._show_numbers)

    def start(self, damage: str = "") -> None:
        """`damage` is what was wrong with the settings file."""
        self.tray.show()  # a tray that starts later, as at login, still gets the icon
        if not QSystemTrayIcon.isSystemTrayAvailable():
            self.show("panel")
        if not self._session.settings.introduced:
            self.show("welcome")
        if has_texts("new command"):
            self.show("new command")
        if has_texts("draft"):
            self._session.notify("Your unsent draft is kept. Say “show draft”.")
        if fault := storage_fault():
            self._session.notify(fault)
        if damage:
            self._session.report_settings_fault(damage)
            self.show("troubleshooting")

    def raise_last(self) -> None:
        """Raise the window that was last opened, or else the panel. The list of phrases takes no focus."""
        shown = [name for name, window in self.windows.items() if window.isVisible() and name != "phrases"]
        self.show(shown[-1] if shown else "panel")

    def show(self, name: str) -> None:
        self._window(name).present()

    def _perform(self, action: actions.OwnWindowAction) -> None:
        match action:
            case actions.Show(window):
                self.show(window)
            case actions.Hide():
                if "phrases" in self.windows:
                    self.windows["phrases"].close()
            case actions.Help():
                self._help(action)
            case actions.SendDraft():
                self._on_draft_asked()
            case actions.KeepWording():
                if picked := self._session.picked_wording:
                    self._ask_for_a_phrase(picked.output, picked.wording)
                else:
                    self.overlay.tell("First say a command in your own words, and pick it from “Did you mean?”")
            case actions.PlaceOverlay(corner, bigger):
                settings = self._session.settings
                size = ROWS["overlay_size"].stepped(settings.overlay_size, bigger)
                self._session.change(overlay_corner=corner or settings.overlay_corner, overlay_size=size)
            case _:
                assert_never(action)

    def _window(self, name: str) -> Window:
        """It counts as the last that was opened."""
        self.windows[name] = self.windows.pop(name) if name in self.windows else self._build(name)
        return self.windows[name]

    def _help(self, wanted: actions.Help) -> None:
        from app.gui.phrases import Phrases
        from app.help.why import NOTHING_TO_EXPLAIN, explanation

        session = self._session
        if wanted.kind != "why":
            window = self._window("phrases")
            assert isinstance(window, Phrases)
            window.answer(wanted)
        elif record := next((each for each in session.history if each.heard.reason), None):
            explain = partial(
                explanation, record.heard, record.wording, record.active, session.library, session.settings
            )
            session.work.run(explain, self.overlay.explain, session.notify)
        else:
            self.overlay.explain(NOTHING_TO_EXPLAIN)

    def _build(self, name: str) -> Window:
        # Plain import statements, so that the installer's analysis finds the modules.
        session = self._session
        match name:
            case "editor":
                from app.gui.editor.window import Editor

                return Editor(session)
            case "wizard":
                from app.gui.voice.wizard import Wizard

                return Wizard(session)
            case "sounds":
                from app.gui.voice.sounds import Sounds

                return Sounds(session)
            case "profiles":
                from app.gui.voice.profiles import Profiles

                return Profiles(session)
            case "learning":
                from app.gui.voice.learning import Learning

                return Learning(session)
            case "phrases":
                from app.gui.phrases import Phrases

                return Phrases(session)
            case "sheet":
                from app.gui.cheat_sheet import CheatSheet

                return CheatSheet(session)
            case "practice":
                from app.gui.practice import Practice

                return Practice(session)
            case "dictation":
                from app.gui.dictation import Dictation

                return Dictation(session)
            case "draft":
                from app.gui.draft import Draft

                draft = Draft(session)
                self._send_draft = draft.send
                return draft
            case "new command":
                from app.gui.new_command import NewCommand

                return NewCommand(session)
            case "history":
                from app.gui.history import History

                return History(session)
            case "settings":
                from app.gui.settings import SettingsWindow

                return SettingsWindow(session)
            case "troubleshooting":
                from app.gui.troubleshooting import Troubleshooting

                return Troubleshooting(session)
            case "welcome":
                from app.gui.welcome import Welcome

                return Welcome(session)
        from app.gui.status.panel import Panel

        panel = Panel(session)
        panel.finished.connect(self._on_panel_closed)
        return panel

    def _ask_for_a_phrase(self, output: str, phrase: str = "") -> None:
        from app.gui.new_command import NewCommand

        window = self._window("new command")
        assert isinstance(window, NewCommand)
        window.ask_phrase(output, phrase)

    def _on_draft_asked(self) -> None:
        if "draft" in self.windows and self.windows["draft"].isVisible():
            QTimer.singleShot(_KEYS_MILLISECONDS, self, self._send_draft)
        else:
            self.overlay.tell("No draft is open. Say “show draft”.")

    def _on_panel_closed(self) -> None:
        if not QSystemTrayIcon.isSystemTrayAvailable():
            self.overlay.tell("It is still running. Start demivox again to get its window back.")

    def _show_grid(self, cells: Sequence[Area]) -> None:
        self.grid = self.grid or GridWindow()
        self.grid.display(cells)

    def _show_numbers(self, marks: Sequence[Mark]) -> None:
        self.numbers = self.numbers or NumbersWindow()
        self.numbers.display(marks)

    def _on_settings(self) -> None:
        if self._theme != self._session.settings.theme:
            self._theme = self._session.settings.theme
            self._apply_theme()

    def _apply_theme(self) -> None:
        apply_theme(self._application, self._theme)
