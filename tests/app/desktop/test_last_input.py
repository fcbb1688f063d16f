from app.desktop.last_input import LastInput
from tests.app.loop.rig import FakeClock


def test_only_input_after_our_own_is_the_user_s_and_it_is_told_once():
    clock, inputs = FakeClock(), [0.0]
    last = LastInput(lambda: clock.now() - inputs[-1], clock.now)
    for own, hotkey_presses, told in ((True, 0, False), (False, 0, True), (False, 1, None)):
        inputs.append(clock.now() + 0.01)
        if own:
            last.note_own()
        clock.sleep(1)
        assert last.user_gave_input(hotkey_presses) is told
        assert last.user_gave_input(0) is False
