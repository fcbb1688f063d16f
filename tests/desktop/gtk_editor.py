"""As `editor.py`, in GTK 4: a text view and a button that print what happens to them, as JSON."""

import json
import sys

import gi

gi.require_version("Gtk", "4.0")
from gi.repository import GLib, Gtk  # noqa: E402


def report(**facts):
    print(json.dumps(facts), flush=True)


GLib.set_prgname("gtk-editor")
Gtk.init()
window, box, view = Gtk.Window(title=sys.argv[1]), Gtk.Box(orientation=1), Gtk.TextView(vexpand=True)
button, keys = Gtk.Button(label="Send"), Gtk.EventControllerKey(propagation_phase=1)
view.get_buffer().set_text("".join(sys.argv[2:]))
view.get_buffer().connect("changed", lambda buffer: report(text=buffer.props.text))
button.connect("clicked", lambda _: report(clicked=True))
keys.connect("key-pressed", lambda _, symbol, code, state: report(key=[code - 8, int(state) & 0xFF]))
window.add_controller(keys)
box.append(view)
box.append(button)
window.set_child(box)
window.set_default_size(500, 300)
window.present()
GLib.MainLoop().run()
