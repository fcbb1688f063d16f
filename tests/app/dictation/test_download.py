import contextlib
import hashlib
import http.server
import ssl
import subprocess
import threading

import pytest

from app.cli import main
from app.dictation import models
from app.dictation.download import adopt, download, fetch
from app.dictation.published import PUBLISHED, Published, PublishedFile
from app.settings import load_settings
from app.store.folders import word_list_file
from app.store.word_list import load_words, save_word_text
from engine.errors import DemivoxError
from tests.desktop.processes import require

SERVER_CONTEXT = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)  # made before any download replaces that class
CONTENT = bytes(range(256)) * 4000
FILE = PublishedFile("model", len(CONTENT), hashlib.sha256(CONTENT).hexdigest())


@pytest.fixture
def server():
    """It breaks off its first answer halfway."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            start = int(self.headers["Range"][len("bytes=") : -1]) * served.takes_ranges
            served.starts.append(start)
            body = served.instead or CONTENT[start:]
            self.send_response(404 if not self.path.endswith("/model") else 206 if served.takes_ranges else 200)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            with contextlib.suppress(ConnectionError):
                self.wfile.write(body[: None if served.starts[1:] else len(CONTENT) * 3 // 5])

        def log_message(self, *arguments):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as served:
        served.starts, served.takes_ranges, served.url = [], True, f"http://127.0.0.1:{served.server_port}"
        served.instead = b""
        threading.Thread(target=served.serve_forever, daemon=True).start()
        yield served
        served.shutdown()


@pytest.mark.parametrize("takes_ranges", [True, False])
def test_a_broken_download_goes_on_from_where_it_was(server, tmp_path, takes_ranges):
    server.takes_ranges, path, shown = takes_ranges, tmp_path / "model", []
    with pytest.raises(DemivoxError, match="broke off"):
        fetch(f"{server.url}/model", tmp_path, FILE, lambda *both: shown.append(both))
    assert not path.exists()
    fetch(f"{server.url}/model", tmp_path, FILE, lambda *both: shown.append(both))
    assert path.read_bytes() == CONTENT and shown[-1] == (len(CONTENT), len(CONTENT))
    assert (server.starts[1] > len(CONTENT) // 3) == takes_ranges


@pytest.mark.parametrize("instead", [b"<html>Please log in</html>", CONTENT[:5000], CONTENT[::-1]], ids=len)
def test_a_wrong_file_is_refused_and_does_not_spoil_the_next_try(server, tmp_path, instead):
    server.starts, server.instead = [0], instead
    with pytest.raises(DemivoxError, match="not the model's file"):
        fetch(f"{server.url}/model", tmp_path, FILE, print)
    assert not (tmp_path / "model").exists()
    server.instead = b""
    fetch(f"{server.url}/model", tmp_path, FILE, print)
    assert (tmp_path / "model").read_bytes() == CONTENT


@pytest.mark.parametrize("name", ["model", "model.part"])
def test_a_bad_file_that_was_left_behind_is_fetched_afresh(server, tmp_path, name):
    server.starts = [0]
    (tmp_path / name).write_text("<html>Please log in</html>")
    fetch(f"{server.url}/model", tmp_path, FILE, print)
    assert (tmp_path / "model").read_bytes() == CONTENT


def test_a_conversion_that_fails_does_not_cost_the_download(server, monkeypatch):
    def on_a_full_disk(source, target):
        raise DemivoxError("No space left on device")

    server.starts = [0]
    monkeypatch.setenv("HF_ENDPOINT", server.url)
    monkeypatch.setitem(PUBLISHED, "base", Published("pinned", (FILE,)))
    monkeypatch.setattr("app.dictation.download.run_conversion", on_a_full_disk)
    for _ in range(2):
        with pytest.raises(DemivoxError, match="No space"):
            download("base", print)
    assert len(server.starts) == 2


def test_nothing_is_fetched_unasked_and_a_refusal_is_one_line(server, monkeypatch, capsys):
    monkeypatch.setenv("HF_ENDPOINT", server.url)
    assert main(["dictate", "a.wav"]) == 1 and not server.starts
    assert capsys.readouterr().err == f"demivox: {models.NO_MODEL}\n"
    assert main(["dictate", "--download"]) == 1
    about, refusal = capsys.readouterr().err.splitlines()
    assert "293 MB" in about and "Apache" in about and refusal.endswith("404 Not Found")
    monkeypatch.setattr(models, "PACKAGES", ("no_such_package",))
    assert main(["dictate", "a.wav"]) == 1 and "demivox[dictation]" in capsys.readouterr().err


def test_a_folder_that_holds_no_model_is_refused(tmp_path):
    with pytest.raises(DemivoxError, match="no Whisper model here"):
        adopt(tmp_path)
    (tmp_path / "model.safetensors").write_text("not one")
    with pytest.raises(DemivoxError, match="cannot be used as a Whisper model"):
        adopt(tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_word_list_is_read_as_people_save_it(encoding):
    save_word_text("")
    word_list_file().write_bytes("# mine\r\nZoë\xa0Smith \r\n\r\nkubectl, nginx\r\nkubectl".encode(encoding))
    assert load_words() == ["Zoë Smith", "kubectl", "nginx"]


def test_the_system_s_certificates_are_trusted_and_no_others(server, tmp_path):
    require(openssl="openssl")
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    names = "-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1"
    command = "openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", certificate, *names
    subprocess.run(command, check=True, capture_output=True)
    SERVER_CONTEXT.load_cert_chain(certificate, key)
    accept = server.get_request
    server.get_request = lambda: (SERVER_CONTEXT.wrap_socket((both := accept())[0], server_side=True), both[1])
    server.starts.append(0)  # so that it does not break off
    url = f"{server.url.replace('http', 'https')}/model"
    with pytest.raises(DemivoxError, match="does not trust"):
        fetch(url, tmp_path, FILE, lambda *_: None)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SSL_CERT_FILE", str(certificate))  # OpenSSL's own store, which requests alone passes over
        fetch(url, tmp_path, FILE, lambda *_: None)
    assert (tmp_path / "model").read_bytes() == CONTENT


@pytest.mark.parametrize(
    ("seconds", "flags", "fetched"),
    [
        (0.2, [], ["base", "small"]),
        (0.8, [], ["base"]),
        (3, [], ["base", "tiny"]),
        (0.2, ["--model", "base"], ["base"]),
    ],
)
def test_the_first_download_picks_a_model_by_the_time_that_base_takes(monkeypatch, seconds, flags, fetched):
    def download(name, progress):
        models.folder_of(name).mkdir(parents=True, exist_ok=True)
        for file in ("model.bin", "tokenizer.json"):
            (models.folder_of(name) / file).touch()

    for module in ("download", "first_download"):
        monkeypatch.setattr(f"app.dictation.{module}.download", download)
    monkeypatch.setattr("app.dictation.first_download.seconds_a_sentence", lambda model: seconds)
    assert main(["dictate", "--download", *flags]) == 0
    assert [name for name in ("base", "small", "tiny") if models.is_there(name)] == fetched
    assert load_settings()[0].dictation_model == fetched[-1]
