from itertools import combinations

from app.desktop.interface import Area
from app.gui.status.placing import Numbered, banner_place, number_places, overlay_place
from app.loop import events
from app.store.own_commands import output_of
from engine.actions.kinds import PlaceOverlay
from engine.vocabulary import HELD_HISS
from tests.app.gui.driving import tell, until

ROOM = Area(0, 0, 1280, 800)


def test_the_overlay_keeps_its_corner_unless_it_would_hide_something():
    save = Area(1150, 740, 100, 30)
    assert overlay_place(300, 80, ROOM, "bottom right", [(ROOM, 1)]).within(save)
    assert not overlay_place(300, 80, ROOM, "bottom right", [(ROOM, 1), (save, 1)]).within(save)
    assert overlay_place(300, 80, ROOM, "top left", [(save, 1)]) == Area(16, 16, 300, 80)


def test_numbers_keep_off_the_names_and_each_other():
    menu = [Area(100 + 50 * place, 40, 50, 26) for place in range(6)]
    rows = [Area(100, 100 + 22 * place, 300, 22) for place in range(9)]
    places = number_places([Numbered(area, 40, 22, 14) for area in menu + rows], ROOM)
    names = [Area(area.x + 6, area.centre[1] - 6, 40, 12) for area in menu + rows]
    assert not any(one.within(other) for one, other in combinations(places + names, 2))
    assert all(
        abs(place.centre[1] - row.centre[1]) < 2 for place, row in zip(places[6:], rows, strict=True) if row != rows[0]
    )


def test_the_overlay_is_moved_and_enlarged_by_voice(session, app_windows):
    app_windows.overlay.tell("Hello")
    before = app_windows.overlay.geometry()
    tell(session, events.Asked(PlaceOverlay("top right")), events.Asked(PlaceOverlay(bigger=1)))
    after = app_windows.overlay.geometry()
    assert after.top() < before.top() and after.width() > before.width()


def test_the_hiss_is_off_until_it_is_chosen(session, show):
    sounds = show("sounds")
    assert not sounds.hiss.isChecked() and not output_of(session.library, HELD_HISS)
    for output in ("{keep scrolling}", ""):
        sounds.hiss.click()
        until(lambda output=output: output_of(session.library, HELD_HISS) == output)


def test_the_banner_of_the_numbers_hides_none():
    top_row = [Area(x, 0, 20, 14) for x in range(0, 1280, 60)]
    assert banner_place(240, 14, ROOM, []).y == 0
    place = banner_place(240, 14, ROOM, top_row)
    assert not any(place.within(number) for number in top_row) and abs(place.centre[0] - 640) < 16


def test_the_overlay_leaves_a_dialog_s_buttons_in_sight(session, app_windows):
    overlay = app_windows.overlay
    room = overlay.screen().availableGeometry()
    tell(session, events.WorkingAt(Area(10, 10, room.width() - 20, room.height() - 20), None))
    overlay.tell("Hello")
    assert overlay.geometry().right() < room.center().x() + 20 and overlay.y() > room.center().y()


def test_the_overlay_shows_long_advice_whole(app_windows):
    advice = "Open the settings, and tick the box. " * 20 + "Then say it again."
    app_windows.overlay.tell(advice)
    assert app_windows.overlay.detail.text() == advice
    assert app_windows.overlay.screen().availableGeometry().contains(app_windows.overlay.geometry())
