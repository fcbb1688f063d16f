import Clutter from "gi://Clutter";
import Gio from "gi://Gio";
import Meta from "gi://Meta";
import * as Main from "resource:///org/gnome/shell/ui/main.js";

const INTERFACE = `<node><interface name="org.demivox.Windows">
    <method name="Ask"><arg type="s" direction="in"/><arg type="s" direction="out"/></method>
</interface></node>`;

const numbers = (box) => [box.x, box.y, box.width, box.height];

function described(window) {
    return {
        id: window.get_id(),
        program: window.get_wm_class() ?? "",
        title: window.get_title() ?? "",
        process: window.get_pid(),
        frame: numbers(window.get_frame_rect()),
        others: [window.get_buffer_rect(), window.frame_rect_to_client_rect(window.get_frame_rect())].map(numbers),
    };
}

function command(window, request) {
    if (request.verb === "activate") {
        Main.activateWindow(window);
        return;
    }
    window.unmake_fullscreen();
    // From GNOME 49 on, it takes no flags.
    window.unmaximize(...(window.set_unmaximize_flags ? [] : [Meta.MaximizeFlags.BOTH]));
    if (request.verb === "place") {
        window.move_resize_frame(true, ...request.area);
    }
}

export default class Windows {
    enable() {
        this._exported = Gio.DBusExportedObject.wrapJSObject(INTERFACE, this);
        this._exported.export(Gio.DBus.session, "/org/demivox/Windows");
    }

    disable() {
        this._exported.unexport();
        this._exported = null;
    }

    Ask(text) {
        const request = JSON.parse(text);
        const focused = Main.overview.visible ? null : global.display.focus_window;
        const capsLock = Boolean(global.get_pointer()[2] & Clutter.ModifierType.LOCK_MASK);
        const answer = { focused: focused ? described(focused) : null, capsLock };
        if (request.verb === "focus") {
            return JSON.stringify(answer);
        }
        const windows = global.display.get_tab_list(Meta.TabList.NORMAL_ALL, null);
        windows.filter((window) => window.get_id() === request.id).forEach((window) => command(window, request));
        const workspace = global.workspace_manager.get_active_workspace();
        answer.windows = windows.map(described);
        answer.workAreas = Main.layoutManager.monitors.map((each) => numbers(workspace.get_work_area_for_monitor(each.index)));
        answer.pointer = global.get_pointer().slice(0, 2);
        return JSON.stringify(answer);
    }
}
