"""Random utterances that suit a text, each with what it should do. Nothing here comes from demivox's own code."""

import re
from dataclasses import dataclass
from itertools import islice

DICTIONARY = """@always
@chain
my street = Mill Lane
my town = , Leeds
sign off = Yours,{line break}Jo
an aside = ({caret})
a greeting = Dear {caret},{line break}Thanks
"""
TEXTS = {
    "my street my town": "Mill Lane, Leeds",
    "my street my town sign off": "Mill Lane, LeedsYours,\nJo",
    "sign off": "Yours,\nJo",
    "an aside": "()",
    "a greeting": "Dear ,\nThanks",
}
WORDS = """
apple barn basket beach blanket bottle bridge bucket cabin camel candle canoe carpet castle cellar chair cherry
cloud cotton cradle desert dragon eagle engine falcon farmer fence forest garden ginger glove goose grape hammer harbour
helmet honey island jacket jungle kettle kitten ladder lantern lemon lizard magnet marble meadow mirror monkey napkin
needle ocean onion orchard oyster palace parrot pebble pencil pepper pillow planet pocket puzzle rabbit ribbon river
rocket saddle salmon shadow shovel silver spider spoon statue sugar temple tiger timber tomato tunnel turtle valley
velvet violin wagon walnut whistle willow winter wizard zebra""".split()  # noqa: SIM905
_MOST_WORDS, _FEWEST_WORDS, _MOST_LINES = 60, 12, 14
_FORMS = {
    "snake case": "_".join,
    "kebab case": "-".join,
    "camel case": lambda words: words[0] + "".join(map(str.capitalize, words[1:])),
}


@dataclass(frozen=True)
class Utterance:
    kind: str
    words: str  # with free speech in angle brackets
    start: int = 0  # of the target
    end: int = 0
    new: str | None = None  # what takes the target's place; None if the target is only to be selected
    is_exact: bool = False  # otherwise its capitals, stops and spaces may be suited to the place


def first_text(chance):
    words = iter(chance.sample(WORDS, 30))
    sentences = ["The {} {} had {} and {} {}.".format(*islice(words, 5)) for _ in range(6)]
    return "\n".join(" ".join(sentences[at : at + 2]) for at in (0, 2, 4))


def some_text(chance, content, is_dictating):
    """An utterance that only types, and so could be said in any field."""
    words, place = _new_words(chance, content.text, chance.randint(2, 4)), (content.start, content.end)
    kinds = ["dictation"] * 5 + ["formatter", "snippet or chain"]
    if not content.selected and content.text.count("\n") < _MOST_LINES:
        kinds += ["line break"] * 2
    match kind := chance.choice(kinds):
        case "dictation":
            sentence = " ".join(words).capitalize() + chance.choice([".", ""])
            return Utterance(kind, f"<{sentence}>" if is_dictating else f"say <{sentence}>", *place, sentence)
        case "formatter":
            form = chance.choice(list(_FORMS))
            return Utterance(kind, f"{form} <{' '.join(words)}>", *place, _FORMS[form](words), is_exact=True)
        case "line break":
            said, breaks = chance.choice([("new line", "\n"), ("new paragraph", "\n\n")])
            return Utterance(kind, said, *place, breaks, is_exact=True)
    said = chance.choice(list(TEXTS))
    return Utterance(kind, said, *place, TEXTS[said], is_exact=True)


def some_utterance(chance, content, is_dictating):
    names = _names_in(content.text)
    if content.selected and chance.random() < 0.4:
        return _on_the_selection(chance, content)
    if len(names) < _FEWEST_WORDS or (content.selected or chance.random() < 0.4) and len(names) < _MOST_WORDS:
        return some_text(chance, content, is_dictating)
    at = chance.randrange(len(names) - 2)
    first, last = names[at], names[at + chance.choice([0, 0, 1, 2])]
    name, start, end = first[0].lower(), first.start(), last.end()
    stretch = name if last is first else f"{name} through {last[0].lower()}"
    new = " ".join(_new_words(chance, content.text, chance.randint(1, 3)))
    return chance.choice(
        [
            Utterance("select", f"select {stretch}", start, end),
            Utterance("select", f"go after {name}", first.end(), first.end()),
            Utterance("delete", f"delete {stretch}", start, end, ""),
            Utterance("replace", f"replace {name} with <{new}>", start, first.end(), new),
            Utterance("insert", f"insert <{new}> before {name}", start, start, new),
            Utterance("case", f"upper case {stretch}", start, end, content.text[start:end].upper(), is_exact=True),
        ]
    )


def _on_the_selection(chance, content):
    place, words = (content.start, content.end), content.selected.lower().split(" ")
    choices = [Utterance("delete", "delete that", *place, "")]
    if len(words) > 1 and all(map(str.isalpha, words)):
        choices.append(Utterance("formatter", "snake case that", *place, "_".join(words), is_exact=True))
    return chance.choice(choices)


def _names_in(text):
    """The words that stand alone and only once, so that naming one is not ambiguous."""
    alone = re.finditer(r"(?<!\S)[A-Za-z]+(?=[.,]?(?:\s|$))", text)
    return [word for word in alone if word[0].lower() in WORDS and text.lower().count(word[0].lower()) == 1]


def _new_words(chance, text, count):
    return chance.sample([word for word in WORDS if word not in text.lower()], count)
