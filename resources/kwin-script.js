// Runs inside KWin 5.27 or 6. demivox puts its `request` before this text.
const isPlasma6 = typeof workspace.windowList === "function";
const focusName = isPlasma6 ? "activeWindow" : "activeClient";
const windows = () => (isPlasma6 ? workspace.windowList() : workspace.clientList());
const idOf = (window) => parseInt(String(window.internalId).replace(/[^0-9a-f]/g, "").slice(0, 12), 16);
const numbers = (box) => [box.x, box.y, box.width, box.height];

function described(window) {
    return {
        id: idOf(window),
        program: String(window.resourceClass),
        title: window.caption,
        process: window.pid,
        frame: numbers(window.frameGeometry),
        others: [window.clientGeometry, window.bufferGeometry].filter(Boolean).map(numbers),
    };
}

function tell(more) {
    const focused = workspace[focusName];
    const answer = Object.assign({ focused: focused ? described(focused) : null }, more);
    callDBus(request.client, "/", "org.demivox.KWin", "Tell", JSON.stringify(answer));
}

function watch() {
    const follow = (window) => window.captionChanged.connect(() => window.active && tell({}));
    windows().forEach(follow);
    (isPlasma6 ? workspace.windowAdded : workspace.clientAdded).connect(follow);
    (isPlasma6 ? workspace.windowActivated : workspace.clientActivated).connect(() => tell({}));
}

function command(window) {
    if (request.verb === "activate") {
        window.minimized = false;
        workspace[focusName] = window;
    } else if (request.verb === "minimize window") {
        window.minimized = true;
    } else {
        window.fullScreen = false;
        window.setMaximize(request.verb === "maximize window", request.verb === "maximize window");
    }
    if (request.verb === "place") {
        const [x, y, width, height] = request.area;
        window.frameGeometry = { x, y, width, height };
    }
}

if (request.verb === "watch") {
    watch();
}
windows().filter((window) => idOf(window) === request.id).forEach(command);
const screens = isPlasma6 ? Array.from(workspace.screens) : [...Array(workspace.numScreens).keys()];
tell({
    run: request.run,
    windows: windows().filter((window) => !window.skipTaskbar && !window.specialWindow).map(described),
    workAreas: screens.map((screen) => numbers(workspace.clientArea(KWin.MaximizeArea, screen, workspace.currentDesktop))),
    pointer: [workspace.cursorPos.x, workspace.cursorPos.y],
});
