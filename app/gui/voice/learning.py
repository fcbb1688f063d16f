"""Learning from use: the user's consent, how hearing has improved, and what is missed most."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QCheckBox

from app.gui.session import Session
from app.gui.voice.profiles import stored_profile
from app.gui.voice.remedies import most_missed
from app.gui.widgets.banner import Banner
from app.gui.widgets.choices import check_box
from app.gui.widgets.layouts import STRETCH, column, row
from app.gui.widgets.table import Table, TextRows
from app.gui.widgets.text import Text, button, caption, counted, heading, percent
from app.gui.widgets.window import Window, choose
from app.store.profiles import DEFAULT_NAME, profile_folder
from app.store.uses import forget_uses

if TYPE_CHECKING:
    from engine.voice.profile import Profile

WHAT_IS_KEPT = "It keeps up to 200 recordings of your commands on this computer. You can forget them at any time."


def consent_box(session: Session) -> QCheckBox:
    def agree(on: bool) -> None:
        session.change(learn_from_use=on, profile=session.settings.profile or (DEFAULT_NAME if on else ""))

    box = check_box("&Learn my voice as I use it", session.settings.learn_from_use, agree)
    session.settings_changed.connect(lambda: box.setChecked(session.settings.learn_from_use))
    return box


class Learning(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("Learning from use")
        self._session = session
        self.consent, self.summary, self.message = consent_box(session), Text(scale=1.1), Banner()
        self.days, self.missed = TextRows(("Day", "Said", "Acted on")), TextRows(("Phrase", "Missed", "What helps"))
        days = Table("Days", self.days, (1, 1, 1), "Nothing has been counted yet.")
        missed = Table("Phrases missed most", self.missed, (22, 13, 65), "No phrase is missed often.")
        missed.wrap_text()
        self.forget = button("&Forget it all…", self._ask_to_forget)
        edit = button("&Edit dictionaries", lambda: session.window_asked.emit("editor"))
        tables = column(caption("Da&y by day", days), days, caption("&Missed most", missed), missed, spacing=4)
        tables.setStretch(1, 2)
        tables.setStretch(3, 3)
        title = column(heading("Learning from use"), self.consent, Text(WHAT_IS_KEPT, "muted"), spacing=4)
        buttons = row(self.forget, edit, STRETCH, button("Close", self.close))
        self.fill(column(title, self.summary, tables, self.message, buttons, grow=tables), 680, 600)
        missed.setFocus()  # not the box, which a misheard "space bar" would tick
        self.appeared.connect(session.service.save_uses)
        for signal in (self.appeared, session.uses_kept, session.profile_changed, session.settings_changed):
            signal.connect(self._load)

    def _load(self) -> None:
        if self.isVisible():
            name = self._session.settings.profile
            self._session.work.run(lambda: stored_profile(name), self._show, self.message.complain)

    def _show(self, profile: "Profile") -> None:
        days = sorted(profile.usage.days.items(), reverse=True)
        self.days.display([(day, str(own.said), percent(own.acted / own.said)) for day, own in days if own.said])
        self.missed.display(most_missed(profile.usage, self._session.active.entries))
        self.forget.setEnabled(bool(profile.uses or profile.usage.days or profile.usage.fits))
        self.summary.say(self._progress(profile))

    def _progress(self, profile: "Profile") -> str:
        settings, fits = self._session.settings, [fit for fit in profile.usage.fits if fit.installed]
        if settings.learn_from_use and not settings.profile:
            return "Nothing is learned while the profile is “Any voice”."
        kept = f"{counted(len(profile.uses), 'recording')} kept."
        if not fits:
            return f"{kept} It learns from them in a quiet moment." if settings.learn_from_use else kept
        return (
            f"{kept} Among words that sound alike, {percent(fits[-1].fitted)} of your commands are now acted on. "
            f"With no profile it would be {percent(fits[-1].unfitted)}."
        )

    def _ask_to_forget(self) -> None:
        session, name = self._session, self._session.settings.profile

        def forgotten(_: None) -> None:
            self.message.say("It is all forgotten.", "good")
            session.profile_saved()

        def forget() -> None:
            self.message.say("Forgetting…")
            session.service.drop_unsaved_uses()
            session.work.run(lambda: forget_uses(profile_folder(name)), forgotten, self.message.complain)

        warning = "The recordings and counts from everyday use will be gone. What you enrolled or taught stays."
        choose(self, "Forget what was learned from use?", warning, {"&Forget": forget})
