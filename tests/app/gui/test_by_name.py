"""Real programs worked by name with the tray app."""

from contextlib import closing

from app.settings import save_settings
from tests.desktop.processes import wait_until
from tests.desktop.programs import Site, start_accessibility, start_browser, start_question
from tests.desktop.speaking import User

PAGE = (
    "<p>One <a href=/first>Read more</a><p>Two <a href=/second>Read more</a><p><a href=/privacy>Our privacy policy</a>"
)


def test_buttons_links_numbers_and_windows(desktop):
    start_accessibility(desktop)
    save_settings(introduced=True)
    user = User(desktop)

    editor = desktop.editor()
    user.speak("click-send")  # a name on the screen is really heard
    wait_until(lambda: editor.reports("clicked"))

    question = start_question(desktop, "question", "Discard", "Save draft")
    user.say("click save draft")
    question.wait_for("Save draft")

    with closing(Site("News", PAGE)) as site:
        start_browser(desktop, site)
        user.say("click privacy policy")
        wait_until(lambda: site.visited)
        user.say("click read more")
        wait_until(lambda: desktop.shows("Numbers"))
        assert site.visited == ["/privacy"] and desktop.focused_title().startswith("News")
        user.say("number two")
        wait_until(lambda: site.visited[1:])
        assert site.visited == ["/privacy", "/second"]

        user.say("show numbers")
        wait_until(lambda: desktop.shows("Numbers"))
        user.say("switch to editor")
        desktop.wait_for_focus("editor")
        user.say("back space")
        editor.wait_for_keys("Backspace")
    assert not desktop.shows("Numbers") and "Traceback" not in user.app.output
