"""The names and numbers that demivox uses, against this system's own type library."""

import re
import sys

import pytest

from app.desktop.windows import fields
from app.desktop.windows.automation import Automation, ControlType, Property
from tests.desktop.processes import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="it needs Windows or Wine")


@pytest.fixture(scope="module")
def library():
    return Automation().library


def test_every_method_exists(library):
    interfaces = ["2", "Element", "ElementArray", "CacheRequest", "TextPattern", "TextRange", "TextRangeArray"]
    known = {name for each in interfaces for name in dir(getattr(library, f"IUIAutomation{each}"))}
    for module in ("controls", "fields"):
        source = (ROOT / f"app/desktop/windows/{module}.py").read_text(encoding="utf-8")
        called = set(re.findall(r"\.([A-Z]\w+)\(", source))
        assert called and called <= known | {"QueryInterface"}


def test_every_number_is_right(library):
    assert (library.TextUnit_Character, library.TextUnit_Line) == (fields.CHARACTER, fields.LINE)
    assert library.TextPatternRangeEndpoint_End == fields.END
    if not hasattr(library, "UIA_TextPatternId"):
        pytest.skip("Wine's type library lacks the other constants")
    assert all(getattr(library, f"UIA_{each.name}PropertyId") == each for each in Property)
    assert all(getattr(library, f"UIA_{each.name}ControlTypeId") == each for each in ControlType)
    assert (library.UIA_TextPatternId, library.UIA_IsReadOnlyAttributeId) == (fields.TEXT_PATTERN, fields.IS_READ_ONLY)
