"""UI Automation: the connection, and the numbers of it that demivox uses."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import Any

from app.desktop.controls import ProgramIsSlow
from app.desktop.interface import Area
from app.desktop.windows.com import start_com
from engine.errors import DemivoxError

_TYPE_LIBRARY = "{944DE083-8FB8-45CF-BCB7-C477ACB2F897}", 1, 0  # UIAutomationClient
_TIMED_OUT = 0x80131505
_MILLISECONDS = 1500


class Property(IntEnum):
    RuntimeId = 30000
    BoundingRectangle = 30001
    ControlType = 30003
    LocalizedControlType = 30004
    Name = 30005
    IsEnabled = 30010
    ClassName = 30012
    IsPassword = 30019
    IsOffscreen = 30022
    IsTextPatternAvailable = 30040
    IsValuePatternAvailable = 30043
    ValueIsReadOnly = 30046
    AriaProperties = 30102


class ControlType(IntEnum):
    Button = 50000
    CheckBox = 50002
    ComboBox = 50003
    Edit = 50004
    Hyperlink = 50005
    Image = 50006
    ListItem = 50007
    List = 50008
    MenuItem = 50011
    RadioButton = 50013
    ScrollBar = 50014
    Slider = 50015
    Spinner = 50016
    TabItem = 50019
    Text = 50020
    Tree = 50023
    TreeItem = 50024
    DataGrid = 50028
    Document = 50030
    SplitButton = 50031
    HeaderItem = 50035
    Table = 50036


class Automation:
    """Each thread has its own. A cache request fetches every property of every element in one call."""

    def __init__(self) -> None:
        self._comtypes = comtypes = start_com()
        try:
            self.library = library = comtypes.client.GetModule(_TYPE_LIBRARY)
            self.client = comtypes.client.CreateObject(library.CUIAutomation8, interface=library.IUIAutomation2)
            self.cache = self.client.CreateCacheRequest()
        except (OSError, TypeError, AttributeError, comtypes.COMError) as error:  # also an unexpected type library
            raise DemivoxError("Windows does not let programs' controls be read.") from error
        for number in Property:
            with self.unless_refused():
                self.cache.AddProperty(number)
        with self.unless_refused():
            self.client.ConnectionTimeout = self.client.TransactionTimeout = _MILLISECONDS

    @contextmanager
    def unless_refused(self) -> Iterator[None]:
        """An element that has gone, or that lacks what is asked of it, ends the block. A slow program raises."""
        try:
            yield
        except self._comtypes.COMError as error:
            if error.hresult & 0xFFFFFFFF == _TIMED_OUT:
                raise ProgramIsSlow from error
        except ValueError:  # a null pointer
            pass


def cached(element: Any, number: Property) -> Any:
    return element.GetCachedPropertyValueEx(number, False)  # with defaults, as the plain form that Wine lacks


def area_of(numbers: Any) -> Area | None:
    """From left, top, width and height. They are physical pixels for a thread that knows each monitor's scale."""
    box = [round(each) for each in numbers[:4]] if isinstance(numbers, tuple | list) else []
    return Area(*box) if len(box) == 4 and min(box[2:]) > 0 else None
