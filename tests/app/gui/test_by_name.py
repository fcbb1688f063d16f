"""Real programs worked by name, by voice through the virtual microphone."""

from contextlib import closing

from app.settings import save_settings
from tests.app.gui.test_end_to_end import is_shown, say_until, start_app
from tests.desktop.programs import Site, start_accessibility, start_browser, start_question

PAGE = (
    "<p>One <a href=/first>Read more</a><p>Two <a href=/second>Read more</a><p><a href=/privacy>Our privacy policy</a>"
)


def test_buttons_links_numbers_and_windows(desktop):
    start_accessibility(desktop)
    save_settings(introduced=True, sensitivity=0.7)  # this tests the app, and should not hang on a model's last decimal
    app = start_app(desktop)
    editor = desktop.editor()
    say_until(desktop, "click-send", lambda: editor.reports("clicked"))
    question = start_question(desktop, "question", "Discard", "Save draft")
    say_until(desktop, "click-save-draft", lambda: "Save draft" in question.output)
    with closing(Site("News", PAGE)) as site:
        start_browser(desktop, site)
        say_until(desktop, "click-privacy-policy", lambda: site.visited)
        say_until(desktop, "click-read-more", lambda: is_shown(desktop, "Numbers"))
        assert site.visited == ["/privacy"] and desktop.focused_title().startswith("News")
        say_until(desktop, "number-two", lambda: site.visited[1:])
        assert site.visited == ["/privacy", "/second"]
        say_until(desktop, "show-numbers", lambda: is_shown(desktop, "Numbers"))
        say_until(desktop, "switch-to-editor", lambda: desktop.focused_title() == "editor")
        say_until(desktop, "back-space", lambda: editor.keys)
    assert not is_shown(desktop, "Numbers") and "Traceback" not in app.output
