"""Scrolling, snapping, dragging and a form, by voice in real programs."""

import sys
import time
from contextlib import closing

import pytest

from app.desktop.choice import desktop_opener
from tests.desktop.processes import require, wait_until
from tests.desktop.programs import Site, start_accessibility, start_browser, start_program
from tests.desktop.speaking import User

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="AT-SPI is Linux's")

PAGE = """<form onchange="fetch('/' + birth.value + '/' + country.value)">
<p><label>Date of birth <input type=date id=birth></label>
<p><label>Country <select id=country><option>Germany<option>France<option value=UK>United Kingdom</select></label>
</form><div style="height: 90000px"></div><script>onscroll = () => document.title = 'Order ' + scrollY</script>"""


def test_a_form_is_filled_in_and_a_long_page_is_scrolled_and_stopped(desktop):
    start_accessibility(desktop)
    with closing(Site("Order", PAGE)) as site:
        start_browser(desktop, site)
        user = User(desktop, "listen")
        user.say("click date of birth", "date March fourteenth nineteen eighty seven")
        user.say("click country", "select United Kingdom")
        wait_until(lambda: "/1987-03-14/UK" in site.visited, 10, lambda: site.visited)
        user.say("start scrolling down")
        wait_until(lambda: (place := desktop.focused_title().split()[1]).isdigit() and int(place) > 500)
        user.speak("pointer/stop-scrolling")  # it is heard while the page moves
        time.sleep(1)
        stopped_at = desktop.focused_title()
        time.sleep(1.5)
        assert desktop.focused_title() == stopped_at


def test_two_windows_go_side_by_side_and_a_file_is_dragged_to_a_folder(desktop, monkeypatch):
    require(thunar="thunar")
    for name, value in start_accessibility(desktop).items():
        monkeypatch.setenv(name, value)
    folder = desktop.folder / "Documents"
    (folder / "Invoices").mkdir(parents=True)
    (folder / "budget.txt").touch()
    start_program(desktop, "Documents", "thunar", folder)
    desktop.editor()
    user = User(desktop, "listen")
    user.say("snap window left", "snap documents right")
    with closing(desktop_opener()()) as opened:

        def halves():
            return sorted((area.x, area.width) for area in map(opened.window_area, opened.windows()))

        wait_until(lambda: halves() == [(0, 640), (640, 640)], 10, halves)
    user.say("drag budget to invoices")
    wait_until((folder / "Invoices" / "budget.txt").exists, 20)
