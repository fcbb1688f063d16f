"""The part of libpulse that is used. PipeWire's desktops speak the same protocol."""

import ctypes
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_uint8, c_uint32, c_void_p
from functools import cache

FLOAT32 = 5
INVALID_INDEX = DEFAULT_SIZE = 0xFFFFFFFF
CONTEXT_READY, STREAM_READY, OPERATION_RUNNING = 4, 2, 0
NO_AUTOSPAWN = 0x1
NO_REMIX_CHANNELS, DONT_MOVE, EARLY_REQUESTS = 0x20, 0x200, 0x4000
DONT_INHIBIT_AUTO_SUSPEND = 0x8000
SOURCE_EVENTS, SERVER_EVENTS = 0x2, 0x80


class SampleSpec(ctypes.Structure):
    _fields_ = [("format", c_int), ("rate", c_uint32), ("channels", c_uint8)]


class BufferSizes(ctypes.Structure):
    _fields_ = [(name, c_uint32) for name in ("maxlength", "tlength", "prebuf", "minreq", "fragsize")]


class _PerChannel(ctypes.Structure):
    _fields_ = [("channels", c_uint8), ("values", c_uint32 * 32)]


class SourceInfo(ctypes.Structure):
    """The leading fields of pa_source_info."""

    _fields_ = [
        ("name", c_char_p),
        ("index", c_uint32),
        ("description", c_char_p),
        ("sample_spec", SampleSpec),
        ("channel_map", _PerChannel),
        ("owner_module", c_uint32),
        ("volume", _PerChannel),
        ("mute", c_int),
        ("monitor_of_sink", c_uint32),
    ]


class ServerInfo(ctypes.Structure):
    """The leading fields of pa_server_info."""

    _fields_ = [
        *((name, c_char_p) for name in ("user_name", "host_name", "server_version", "server_name")),
        ("sample_spec", SampleSpec),
        ("default_sink_name", c_char_p),
        ("default_source_name", c_char_p),
    ]


OnSource = ctypes.CFUNCTYPE(None, c_void_p, POINTER(SourceInfo), c_int, c_void_p)
OnServer = ctypes.CFUNCTYPE(None, c_void_p, POINTER(ServerInfo), c_void_p)
OnChange = ctypes.CFUNCTYPE(None, c_void_p, c_int, c_uint32, c_void_p)

_P = c_void_p
_FUNCTIONS = {  # the result, then the arguments
    "pa_mainloop_new": (_P,),
    "pa_mainloop_get_api": (_P, _P),
    "pa_mainloop_prepare": (c_int, _P, c_int),
    "pa_mainloop_poll": (c_int, _P),
    "pa_mainloop_dispatch": (c_int, _P),
    "pa_mainloop_iterate": (c_int, _P, c_int, _P),
    "pa_mainloop_free": (None, _P),
    "pa_context_new": (_P, _P, c_char_p),
    "pa_context_connect": (c_int, _P, c_char_p, c_int, _P),
    "pa_context_get_state": (c_int, _P),
    "pa_context_get_source_info_list": (_P, _P, OnSource, _P),
    "pa_context_get_server_info": (_P, _P, OnServer, _P),
    "pa_context_set_subscribe_callback": (None, _P, OnChange, _P),
    "pa_context_subscribe": (_P, _P, c_int, _P, _P),
    "pa_context_disconnect": (None, _P),
    "pa_context_unref": (None, _P),
    "pa_operation_get_state": (c_int, _P),
    "pa_operation_cancel": (None, _P),
    "pa_operation_unref": (None, _P),
    "pa_stream_new": (_P, _P, c_char_p, _P, _P),
    "pa_stream_connect_record": (c_int, _P, c_char_p, _P, c_int),
    "pa_stream_get_state": (c_int, _P),
    "pa_stream_set_buffer_attr": (_P, _P, _P, _P, _P),
    "pa_stream_peek": (c_int, _P, _P, _P),
    "pa_stream_drop": (c_int, _P),
    "pa_stream_unref": (None, _P),
    "pa_simple_new": (_P, c_char_p, c_char_p, c_int, c_char_p, c_char_p, _P, _P, _P, _P),
    "pa_simple_write": (c_int, _P, c_char_p, c_size_t, _P),
    "pa_simple_drain": (c_int, _P, _P),
    "pa_simple_free": (None, _P),
}


@cache
def load() -> ctypes.CDLL:
    """Raises OSError if the library is not installed."""
    library = ctypes.CDLL("libpulse-simple.so.0")  # it links libpulse, whose functions are found through it
    for name, (result, *arguments) in _FUNCTIONS.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library
