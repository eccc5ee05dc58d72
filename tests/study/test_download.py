import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from nsga_osd import load_instance
from nsga_osd.formats import zitzler
from nsga_osd.study import download

NAME = "knapsack.100.2"
GOOD = zitzler.render(load_instance(NAME)).replace("\n", "\r\n").encode()
BODIES = {
    "good": GOOD,
    "page": b"<html>Moved</html>",
    "short": GOOD[:-3],
    "dropped": GOOD[:900],
    "gone": GOOD,
    "unknown_length": GOOD,
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        kind = self.path.split("/")[1]
        self.server.asked.append(kind)
        if kind == "slow":
            return time.sleep(1)
        self.send_response(404 if kind == "gone" else 200)
        self.send_header("Content-Length", str(len(GOOD if kind == "dropped" else BODIES[kind])))
        if kind == "unknown_length":
            self.send_header("Content-Length", str(len(GOOD)))  # pooch's int() refuses the two, joined
        self.end_headers()
        self.wfile.write(BODIES[kind])

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.asked, running.url = [], f"http://127.0.0.1:{running.server_port}"
        threading.Thread(target=running.serve_forever, args=(0.02,), daemon=True).start()
        monkeypatch.setattr(download, "ETH_SITE", f"{running.url}/good")
        monkeypatch.setattr(download, "TIMEOUT_SECONDS", 0.3)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("NSGA_OSD_OFFLINE")
        yield running
        running.shutdown()


@pytest.mark.parametrize("kind", ["page", "short", "dropped", "gone", "slow", "unknown_length"])
def test_a_bad_mirror_gives_way_to_the_site_and_a_download_is_kept(kind, server, tmp_path):
    for source in ("the ETH site; the mirror", "an earlier download"):
        content, note = download.fetch_instance(NAME, tmp_path, f"{server.url}/{kind}")
        assert content == GOOD
        assert source in note
    assert server.asked == [kind, "good"]


def test_a_download_that_cannot_be_kept_is_still_used(server, tmp_path):
    (tmp_path / "downloads").touch()
    assert download.fetch_instance(NAME, tmp_path, None)[0] == GOOD


@pytest.mark.parametrize("place", ["resources", "mirror"])
def test_local_copies_come_first(place, server, tmp_path):
    (tmp_path / place).mkdir()
    (tmp_path / place / NAME).write_bytes(GOOD)
    assert download.fetch_instance(NAME, tmp_path / "resources", str(tmp_path / "mirror"))[0] == GOOD
    assert not server.asked


@pytest.mark.parametrize("offline", [False, True])
def test_without_any_source_the_instance_is_regenerated(offline, server, tmp_path, monkeypatch):
    monkeypatch.setattr(download, "ETH_SITE", f"{server.url}/page")
    monkeypatch.setenv("NSGA_OSD_OFFLINE", str(int(offline)))
    first = download.provide_instance(NAME, tmp_path / "out", tmp_path / "resources", None)
    second = download.provide_front(NAME, tmp_path / "front", tmp_path / "resources", None)
    assert load_instance(tmp_path / "out").checksum == load_instance(NAME).checksum
    assert (tmp_path / "front").read_bytes() == b""
    assert not (tmp_path / "resources").exists()
    assert bool(server.asked) != offline
    assert "regenerated exactly" in first
    assert "only for comparison with ours, and was not fetched" in second


def test_fronts_are_accepted_only_whole(data, tmp_path):
    for name in download.FRONT_CHECKSUMS:
        content, _ = download.fetch_front(name, tmp_path, str(data / "eth"))
        (tmp_path / f"{name}.pareto").write_bytes(b"".join(content.splitlines(keepends=True)[:-5]))
        assert download.fetch_front(name, tmp_path, None)[0] is None
