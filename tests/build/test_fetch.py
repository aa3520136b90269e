"""`reddbook fetch`, against a server of our own on the loopback address."""

import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from reddbook.build.batch import check_reports
from reddbook.build.fetch import fetch
from reddbook.build.request import Request
from reddbook.errors import BuildError, InputError
from support import RECOVERIES, edit, small_project

BODY = RECOVERIES.encode()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        body = BODY.replace(b"12", b"13") if self.server.fault == "altered" else BODY
        self.send_response(404 if self.server.fault == "gone" else 200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:20] if self.server.fault == "cut" else body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    monkeypatch.setenv("REDDBOOK_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.fault = 0, None
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def params(server, tmp_path):
    remote = {
        "url": f"http://127.0.0.1:{server.server_port}/x.csv",
        "sha256": hashlib.sha256(BODY).hexdigest(),
    }
    dataset = {"credit": "Simulated", "licence": "CC0", "files": {"tag file.csv": remote}}
    path = small_project(tmp_path, datasets={"outside": dataset})
    edit(path, "data/recoveries.csv", "{file: tag file.csv, dataset: outside}")
    return str(path)


def test_a_report_names_the_command_then_works_from_the_cache(server, params, capsys):
    with pytest.raises(InputError, match="Run 'reddbook fetch creek'"):
        check_reports([params], Request())
    fetch(params)
    fetch(params)
    check_reports([params], Request())
    printed = capsys.readouterr().out
    assert all(words in printed for words in ("outside: Simulated", "Licence: CC0", "no problems"))
    assert server.requests == 1


def test_a_bare_command_skips_a_report_without_its_data(params, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    check_reports([], Request())
    assert "Skipped params/creek.yml: Needs the outside data set" in capsys.readouterr().out


@pytest.mark.parametrize(("fault", "message"), [("cut", "was cut"), ("altered", "hash"), ("gone", "404")])
def test_a_bad_download_leaves_nothing_and_can_be_retried(server, params, tmp_path, fault, message):
    server.fault = fault
    with pytest.raises(BuildError, match=message):
        fetch(params)
    folder = tmp_path / "cache" / "data" / "outside"
    assert list(folder.glob("*")) == []
    server.fault = None
    fetch(params)
    assert (folder / "tag file.csv").read_bytes() == BODY


def test_a_download_cannot_be_written_outside_the_cache(server, params, tmp_path):
    edit(tmp_path / "params" / "creek.yml", "tag file.csv:", "../../x.csv:")
    with pytest.raises(InputError, match="stays inside"):
        fetch(params)
    assert server.requests == 0
