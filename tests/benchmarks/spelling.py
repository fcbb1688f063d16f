"""Names spelled by plain letter names, in six synthetic voices. Run `python -m tests.benchmarks.spelling`.

Every second name is spelled while dictating. Needs Whisper base, and see `synthesis`.
"""

import tempfile
from collections import Counter
from contextlib import closing
from pathlib import Path
from string import ascii_uppercase

from app.dictation import models
from engine.editing.field import FieldText, Span
from tests.app.loop.spoken_rig import SpokenRig
from tests.benchmarks.editing import CACHE, staged
from tests.benchmarks.synthesis import KOKORO_VOICES, Voice

NAMES = "Siobhan", "Nguyen", "Dvorak", "Aoife", "Kaczmarek", "Pettigrew", "Joaquim", "Blixby", "Oluwaseun", "Thandi"
_SAID = "eigh bee see dee ee F gee aitch eye jay kay ell em en oh pee cue are ess tee you vee double-you ex why zee"
LETTERS = dict(zip(ascii_uppercase, _SAID.split(), strict=True))


def main():
    outcomes, model = Counter(), str(models.require("base"))
    with tempfile.TemporaryDirectory() as folder, closing(SpokenRig(Path(folder), dictation_model=model)) as rig:
        rig.service.change(second_opinion=True)
        for number in range(3 * len(NAMES)):
            name, voice = NAMES[number // 3], KOKORO_VOICES[number % len(KOKORO_VOICES)]
            rig.service.change(dictionary="dictation" if (number + number // 6) % 2 else "")
            rig.desktop.field, rig.desktop.user_presses = FieldText("Ask", Span(3, 3)), 1
            speech = Voice(voice, CACHE).say(f"spell, {', '.join(LETTERS[each] for each in name.upper())}")
            heard, text = rig.play(staged(speech, number)), rig.desktop.field.text
            result = {f"Ask {name}": "right", "Ask": "nothing done"}.get(text, "wrong")
            outcomes[result] += 1
            if result != "right":
                print(f"{result} ({voice}): {name} -> {text!r}", [(each.phrase, each.reason) for each in heard])
    print(dict(outcomes))


if __name__ == "__main__":
    main()
