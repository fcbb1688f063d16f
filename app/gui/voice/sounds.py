"""The taught sounds of the chosen profile: list, play, add to and remove."""

from collections.abc import Mapping, Sequence

import numpy as np

from app.gui.session import Session
from app.gui.voice.profiles import stored_profile
from app.gui.voice.takes import play_takes
from app.gui.voice.teach import Teach
from app.gui.widgets.banner import Banner
from app.gui.widgets.choices import check_box
from app.gui.widgets.layouts import STRETCH, card, column, row
from app.gui.widgets.table import Table, TextRows
from app.gui.widgets.text import Text, button, heading
from app.gui.widgets.waveform import Waveform
from app.gui.widgets.window import Window, choose
from app.store import own_commands
from app.store.own_commands import output_of, set_command
from app.store.profiles import editing_profile, profile_folder
from engine.vocabulary import HELD_HISS

_NEWEST_TAKES_PLAYED = 3


class Sounds(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("Sounds")
        self._session, self._profile = session, ""
        self._sounds: Mapping[str, Sequence[np.ndarray]] = {}
        self.rows, self.message, self._waveform = TextRows(("Sound", "Takes")), Banner(), Waveform()
        self.table = Table("Taught sounds", self.rows, (3, 1), "No sound has been taught to this profile.")
        self.teach = button("&Teach a sound…", lambda: self._teach(""), primary=True)
        self.play, self.remove = button("&Play", self._play), button("&Remove…", self._ask_to_remove)
        self._more = button("&Add takes…", lambda: self._teach(self._selected()))
        about = Text(
            "Any sound that you teach is <name> in a dictionary. If it is misheard, correct it in the history.", "muted"
        )
        buttons = row(self.teach, self.play, self._more, self.remove, STRETCH, button("Close", self.close))
        self.hiss = check_box("&Hiss to scroll", False, self._set_hiss)
        self.pop = button("P&op to click…", self._teach_pop)
        hiss = Text("Say “sss” or “shh”, and the page scrolls for as long as it lasts.", "muted")
        pop = Text("Pop your lips, or click your tongue, in place of “left click”.", "muted")
        ready = card(column(row(self.hiss, hiss, grow=hiss), row(self.pop, pop, grow=pop)))
        parts = heading("Sounds"), ready, about, self.table, self._waveform, self.message, buttons
        self.fill(column(*parts, grow=self.table), 620, 520)
        self.appeared.connect(self._read_hiss)
        self.table.selectionModel().currentRowChanged.connect(self._on_selected)
        for signal in (self.appeared, session.profile_changed, session.settings_changed):
            signal.connect(self._load)
        self._on_selected()

    def _selected(self) -> str:
        place = self.table.currentIndex().row()
        return list(self._sounds)[place] if place >= 0 else ""

    def _load(self) -> None:
        name = self._session.settings.profile
        if self.isVisible():
            self._session.work.run(
                lambda: stored_profile(name).sounds if name else {},
                lambda sounds: self._list(name, sounds),
                self.message.complain,
            )

    def _list(self, profile: str, sounds: Mapping[str, Sequence[np.ndarray]]) -> None:
        selected = self._selected()
        self._profile, self._sounds = profile, dict(sorted(sounds.items()))
        self.rows.display([(f"<{name}>", str(len(takes))) for name, takes in self._sounds.items()])
        self.table.selectRow(list(self._sounds).index(selected) if selected in sounds else 0)
        self._on_selected()

    def _on_selected(self) -> None:
        name = self._selected()
        self._waveform.display(np.concatenate(self._sounds[name][-_NEWEST_TAKES_PLAYED:]) if name else None)
        for each in (self.play, self._more, self.remove):
            each.setEnabled(bool(name))

    def _teach(self, name: str) -> None:
        def taught(sound: str) -> None:
            self.message.say("" if name else f"Now give {sound} its keys, in the dictionary editor.")

        Teach(self, self._session, name, taught).ask()

    def _teach_pop(self) -> None:
        teach = Teach(self, self._session, "pop", lambda sound: self._bind(sound, "{click}"))
        teach.ask()
        teach.begin()

    def _read_hiss(self) -> None:
        library = self._session.library
        self._session.files.run(
            lambda: bool(output_of(library, HELD_HISS)), self.hiss.setChecked, self.message.complain
        )

    def _set_hiss(self, wanted: bool) -> None:
        self._bind(HELD_HISS, "{keep scrolling}" if wanted else "")
        self._read_hiss()

    def _bind(self, sound: str, output: str) -> None:
        told = f"To give it other keys, change the line {sound} in “{own_commands.NAME}”." if output else ""
        self._session.files.run(
            lambda: set_command(self._session.library, sound, output),
            lambda _: self.message.say(told),
            self.message.complain,
        )

    def _play(self) -> None:
        play_takes(self._session, self._sounds[self._selected()][-_NEWEST_TAKES_PLAYED:], self.message.complain)

    def _ask_to_remove(self) -> None:
        profile, name = self._profile, self._selected()

        def remove() -> None:
            from engine.voice.sounds.teaching import forget

            with editing_profile(folder := profile_folder(profile)) as stored:
                forget(stored, name).save(folder)

        def start() -> None:
            self._session.work.run(remove, lambda _: self._session.profile_saved(), self.message.complain)

        choose(self, "Remove this sound?", f"<{name}> and its takes will be gone for good.", {"&Remove": start})
