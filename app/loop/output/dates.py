"""Writes a date as the field that has the focus takes it."""

import datetime
import locale
import re
from contextlib import suppress

from app.loop.output.plan import Declined
from engine.actions.kinds import Date

_CODES = {"year": "%Y", "month": "%m", "day": "%d"}


def written(date: Date, parts: list[str]) -> str:
    """`parts` are the names of the field's parts, if it has any. It goes from one to the next by itself."""
    try:
        day = datetime.date(date.year, date.month, date.day)
    except ValueError as error:
        raise Declined("there is no such date") from error
    codes = [_CODES[found[0]] for name in parts if (found := re.search("|".join(_CODES), name.lower()))]
    if sorted(codes) == sorted(_CODES.values()):
        return day.strftime("".join(codes))
    form = _usual_form()
    return day.strftime("".join(re.findall("%.", form)) if len(parts) == len(_CODES) else form)


def _usual_form() -> str:
    """The system's, with the whole year. It is read off a date whose parts all differ."""
    with suppress(locale.Error):
        locale.setlocale(locale.LC_TIME, "")
    sample = datetime.date(2033, 11, 22).strftime("%x")
    form = re.sub("(20)?33", "%Y", sample).replace("11", "%m").replace("22", "%d")
    return form if all(code in form for code in _CODES.values()) else "%Y-%m-%d"
