from engine.recognizer import Recognizer
from engine.transcriber import Transcriber, suggest_readings
from engine.vocabulary import Phrase
from tests.engine.speech import COMMANDS, acted, heard, hiss, in_a_room, phrases, said


def test_phones_are_written_down():
    (transcription,) = heard(Transcriber(), in_a_room(said("switch window")))
    assert " ".join(transcription.phones) == "S W IH CH W IH N D OW"


def test_a_reading_from_two_takes_recognises_another():
    readings = suggest_readings([said("abracadabra 1"), said("abracadabra 2")])
    assert len(set(readings)) == len(readings) > 1
    recognizer = Recognizer([*phrases(*COMMANDS), Phrase("spell", ((readings[0],),))])
    assert acted(recognizer, in_a_room(said("abracadabra 3"))) == ["spell"]


def test_silence_has_no_reading():
    assert suggest_readings([hiss(2)]) == []
