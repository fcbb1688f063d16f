"""Wine declares arrays of interfaces where Windows has arrays of pointers, and comtypes refuses those."""

import sys

sys.coinit_flags = 0  # as demivox asks for

import comtypes.safearray  # noqa: E402

_make = comtypes.safearray._make_safearray_type


def _of_pointers(item):
    return _make(comtypes.POINTER(item) if issubclass(item, comtypes.IUnknown) else item)


comtypes.safearray._make_safearray_type = _of_pointers
