"""Real programs with controls, on a private desktop that has a session bus and an accessibility service."""

import http.server
import os
import threading
from contextlib import suppress
from pathlib import Path

from tests.desktop.portal import start_bus
from tests.desktop.processes import Missing, require, wait_until

_SERVICES = Path("/usr/libexec")
_OFFICE_SETTINGS = (
    ("Office.Common/Misc", "ShowTipOfTheDay", "false"),
    ("Office.Common/Misc", "FirstRun", "false"),
    ("Office.Common/Save/Document", "WarnAlienFormat", "false"),
    ("Setup/Product", "ooSetupLastVersion", "99.0"),
)
_FIREFOX_PREFERENCES = {
    "browser.aboutwelcome.enabled": "false",
    "browser.shell.checkDefaultBrowser": "false",
    "browser.preonboarding.enabled": "false",
    "datareporting.policy.dataSubmissionEnabled": "false",
    "browser.startup.homepage_override.mstone": '"ignore"',
    "network.captive-portal-service.enabled": "false",
    "network.connectivity-service.enabled": "false",
    # Nothing but the test's own page is reached.
    "network.proxy.type": "1",
    "network.proxy.http": '"127.0.0.1"',
    "network.proxy.ssl": '"127.0.0.1"',
}


def start_accessibility(desktop, *, enabled=True):
    """Returns the variables that this process needs too."""
    from jeepney import DBusAddress, Properties, message_bus
    from jeepney.io.blocking import open_dbus_connection

    if not (_SERVICES / "at-spi-bus-launcher").exists():
        raise Missing("needs: sudo apt install at-spi2-core")
    address = start_bus(desktop)
    desktop.variables |= {"DBUS_SESSION_BUS_ADDRESS": address, "GSETTINGS_BACKEND": "memory", "GTK_USE_PORTAL": "0"}
    desktop.start(_SERVICES / "at-spi-bus-launcher", "--launch-immediately")
    with open_dbus_connection(address) as bus:
        wait_until(lambda: bus.send_and_get_reply(message_bus.NameHasOwner("org.a11y.Bus")).body[0])
        status = Properties(DBusAddress("/org/a11y/bus", "org.a11y.Bus", "org.a11y.Status"))
        bus.send_and_get_reply(status.set("IsEnabled", "b", enabled))
    return desktop.variables


def start_question(desktop, title, *buttons):
    """A GTK dialog with the focus, which prints the button that was pressed."""
    require(zenity="zenity")
    extra = [f"--extra-button={button}" for button in buttons]
    program = desktop.start("zenity", "--question", "--switch", f"--title={title}", "--text=What now?", *extra)
    desktop.focus(title)
    return program


def start_program(desktop, title, *command, **variables):
    """It gets the focus, and a home of its own. `title` is a part of its window's."""
    home = desktop.folder / "home"
    home.mkdir(exist_ok=True)
    variables |= {"HOME": str(home), "XDG_CONFIG_HOME": str(home / "config"), "XDG_DATA_HOME": str(home / "data")}
    program = desktop.start(*command, variables=variables, cwd=desktop.folder, start_new_session=True)
    wait_until(lambda: title in desktop.focused_title(), 120, lambda: desktop.focused_title() + program.output)
    return program


def start_office(desktop, document, plugin="gtk3", options=()):
    """`document` is a file, or "--calc" or "--writer" for a new one."""
    require(localc="libreoffice-calc", lowriter="libreoffice-writer")
    settings = desktop.folder / "home/config/libreoffice/4/user/registrymodifications.xcu"
    settings.parent.mkdir(parents=True, exist_ok=True)
    items = "".join(
        f'<item oor:path="/org.openoffice.{path}"><prop oor:name="{name}"><value>{value}</value></prop></item>'
        for path, name, value in _OFFICE_SETTINGS
    )
    settings.write_text(f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>')
    command = "soffice", "--norestore", "--nologo", *options, document
    return start_program(desktop, " - LibreOffice ", *command, SAL_USE_VCLPLUGIN=plugin)


class Site:
    """Serves one page, and notes the paths that are asked for. A link leaves the page where it is.

    `on_post` is given the text that the page posts, and returns the answer.
    """

    def __init__(self, title, body, on_post=str):
        self.title, self.visited = title, []
        page = f"<!doctype html><meta charset=utf-8><title>{title}</title><link rel=icon href=data:,>{body}".encode()
        site = self

        class Handler(http.server.BaseHTTPRequestHandler):
            def handle(self):
                with suppress(ConnectionError):  # the browser has given up on it
                    super().handle()

            def do_GET(self):
                self.send_response(200 if self.path == "/" else 204)
                self.end_headers()
                self.wfile.write(page if self.path == "/" else b"")
                if self.path != "/" and self.path.startswith("/"):
                    site.visited.append(self.path)

            def do_POST(self):
                if not self.path.startswith("/"):  # the browser takes the site for its proxy too
                    self.send_error(404)
                    return
                answer = on_post(self.rfile.read(int(self.headers["Content-Length"])).decode())
                self.send_response(200)
                self.end_headers()
                self.wfile.write(answer.encode())

            def log_message(self, *arguments):
                pass

        self._server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.port = self._server.server_port
        threading.Thread(target=self._server.serve_forever, daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()


def start_browser(desktop, site, name="chromium"):
    """It gets the focus. The site is also its proxy, so it reaches nothing else."""
    profile, url = desktop.folder / name, f"http://127.0.0.1:{site.port}/"
    profile.mkdir()
    if name == "chromium":
        require(chromium="chromium")
        command = ["chromium", f"--user-data-dir={profile}", f"--proxy-server=127.0.0.1:{site.port}", "--no-first-run"]
        command += ["--disable-gpu", "--disable-dev-shm-usage", "--password-store=basic", "--start-maximized"]
        if os.getuid() == 0:
            command += ["--no-sandbox", "--test-type"]
    else:
        require(firefox_esr="firefox-esr")
        ports = dict.fromkeys(("network.proxy.http_port", "network.proxy.ssl_port"), str(site.port))
        lines = [f'user_pref("{key}", {value});' for key, value in (_FIREFOX_PREFERENCES | ports).items()]
        (profile / "user.js").write_text("\n".join(lines))
        command = ["firefox-esr", "--no-remote", "--profile", profile]
    program = desktop.start(*command, url, variables={"HOME": str(profile)})
    wait_until(lambda: desktop.focused_title().startswith(site.title), 120, lambda: program.output)
    return program
