import pytest

from tests.app.gui.driving import push, until, words_in


@pytest.mark.parametrize(("is_chosen", "model"), [(False, "small"), (True, "base")])
def test_the_first_download_picks_a_model_unless_the_user_has(session, show, monkeypatch, is_chosen, model):
    fetched = []
    for module in ("app.gui.model_download", "app.dictation.first_download"):
        monkeypatch.setattr(f"{module}.download", lambda name, progress: fetched.append(name))
    monkeypatch.setattr("app.dictation.first_download.seconds_a_sentence", lambda model: 0.1)
    window = show("dictation")
    if is_chosen:
        window.model.activated.emit(window.model.currentIndex())
    assert ("then also gets Small" in words_in(window)) != is_chosen
    push(window.download.button)
    until(lambda: fetched and not window.download.is_running)
    assert fetched[-1] == session.settings.dictation_model == model
