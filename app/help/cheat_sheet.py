"""The cheat sheet. It has the phrases that each dictionary names on a line such as `# Try: new tab; close tab`."""

import re
from html import escape
from itertools import accumulate

from app.help.groups import Group, Row, alphabet_of, phrase_rows
from app.help.topics import OWN, by_topic
from app.store.dictionaries import Library
from engine.actions.wording import in_words
from engine.grammar.written import as_one_utterance

_TRY = re.compile(r"^# Try: (.*)", re.MULTILINE)
_MOST_OWN = 8
_LONGEST_EFFECT = 48  # characters


def sheet_groups(library: Library) -> list[Group]:
    groups = []
    for topic, names in by_topic(library.names()).items():
        rows = [row for name in names for row in _suggested(library, name)]
        if topic == OWN:
            rows = (rows or [row for name in names for row in phrase_rows(library.get(name).entries)])[:_MOST_OWN]
        if rows:
            groups.append(Group(topic.capitalize(), rows))
    return groups


def sheet_html(library: Library, wake_phrase: str) -> str:
    """In two columns, with only the markup that Qt can print."""
    groups = sheet_groups(library)
    ends = list(accumulate(len(group.rows) + 2 for group in groups))
    half = min(range(len(groups)), key=lambda place: abs(2 * ends[place] - ends[-1]), default=0) + 1
    left, right = ("".join(map(_table, part)) for part in (groups[:half], groups[half:]))
    alphabet = alphabet_of(
        entry for name in library.names() if name == "spelling" for entry in library.get(name).entries
    )
    return (
        f"<h1>demivox: what to say</h1><p>When it is asleep, say <b>{escape(wake_phrase)}</b>.</p>"
        f'<table width="100%"><tr><td width="50%">{left}</td><td width="50%">{right}</td></tr></table>'
        + (f"<h3>Letters</h3><p>{escape(alphabet)}</p>" if alphabet else "")
    )


def _suggested(library: Library, name: str) -> list[Row]:
    """One that the user has since reworded is left out."""
    sentences = [each.strip() for line in _TRY.findall(library.open(name).text) for each in line.split(";")]
    active, rows = library.active(name if sentences else ""), []
    for sentence in sentences:
        if matches := as_one_utterance(sentence, active.phrases):
            entries = [active.entries[match.phrase.identity].filled(match) for match in matches]
            rows.append((sentence, in_words([step for entry in entries for step in entry.actions])))
    return rows


def _table(group: Group) -> str:
    cells = (
        f'<tr><td width="48%"><b>{escape(said)}</b></td><td>{escape(effect[:_LONGEST_EFFECT])}</td></tr>'
        for said, effect in group.rows
    )
    return f'<h3>{escape(group.title)}</h3><table width="97%">{"".join(cells)}</table>'
