"""What the loop does so that no setting shuts a voice out, and no notice outlives its cause."""

from app.loop import events
from app.loop.listening.recognizers import Recognizers, Task
from app.settings import Settings
from engine.spotter import Spotter
from tests.engine.speech import phrases


def test_a_wake_sound_that_was_never_taught_gives_way_to_the_usual_phrase(make_rig):
    rig = make_rig(wake_phrase="<pop>", start_asleep=True)
    assert "computer wake up" in rig.told(events.Notice)[0].text
    assert rig.say("computer wake up").acted


def test_the_lowest_sensitivity_does_not_hold_for_the_wake_phrase(monkeypatch):
    used = []
    monkeypatch.setattr("engine.spotter.Spotter", lambda *given: used.append(given[2]) or Spotter(*given))
    recognizers = Recognizers()
    recognizers.tune(Settings(sensitivity=0), None)
    recognizers.listen_for(Task.SPOT, phrases("computer wake up"))
    assert used == [0.35]


def test_an_utterance_names_the_settings_that_it_was_heard_with(rig):
    rig.hear("alpha")
    rig.service.change(microphone="dead")
    rig.service.step_listening()
    rig.settle()
    assert [heard.settings.microphone for heard in rig.told(events.Heard)] == [""]


def test_a_dictionary_s_notice_is_withdrawn_when_it_is_mended(rig, tmp_path):
    (tmp_path / "mine.txt").write_text("@always\nbroken")
    rig.wait(1)
    (tmp_path / "mine.txt").write_text("@always")
    rig.wait(1)
    told = rig.told(events.Notice | events.Resolved)
    assert [(type(event), event.about) for event in told] == [(events.Notice, "mine"), (events.Resolved, "mine")]
