import pytest

from engine.readings.kana import MOST_READINGS, kana_readings
from engine.readings.pronouncer import Pronouncer


@pytest.mark.parametrize(
    ("word", "reading"),
    [
        ("きょうと", "K Y OW T OW"),
        ("しゃしん", "SH AA SH IY N"),
        ("きって", "K IY T EH"),
        ("さんぽ", "S AA M P OW"),
        ("りんご", "L IY NG G OW"),
        ("せんせい", "S EH N S EY"),
        ("すき", "S K IY"),
        ("すき", "S UW K IY"),
        ("です", "D EH S"),
        ("ファン", "F AA N"),
        ("ウィ", "W IY"),
        ("パーティー", "P AA T IY"),
        ("いすゞ", "IY S UW Z UW"),
    ],
)
def test_kana_map_on_to_english_phones(word, reading):
    assert tuple(reading.split()) in kana_readings(word)


@pytest.mark.parametrize("form", ["ギュウニュウ", "ｷﾞｭｳﾆｭｳ", "ぎゅーにゅー", "き\u3099ゅうにゅう"])
def test_every_script_gives_the_same_readings(form):
    assert Pronouncer().phrase(form).words == (kana_readings("ぎゅうにゅう"),)


def test_a_long_word_has_few_readings():
    assert len(kana_readings("ふくらはぎのれんしゅうをおえる")) == MOST_READINGS
