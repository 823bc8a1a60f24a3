import shutil
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from projectionmanager.knowledge import packs
from projectionmanager.model.errors import Cancelled

NAME = "model-life-tables"


@pytest.fixture
def server(data, tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    content = (data / NAME / "MLTlookup.rda").read_bytes()
    for folder, own in (("good", content), ("cut", content[:5000])):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "MLTlookup.rda").write_bytes(own)
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)
    ) as own:
        threading.Thread(target=own.serve_forever, daemon=True).start()
        own.address = f"http://127.0.0.1:{own.server_port}"
        yield own
        own.shutdown()


def status(cli):
    return cli.table("reference", "list").set_index("name").status[NAME]


def test_download(cli, server):
    assert status(cli) == "absent"
    assert "reference add model-life-tables" in cli.error(
        "life-table", "--model", "cd-west", "--e0", "50"
    )
    cli("reference", "add", NAME, "--source", f"{server.address}/good")
    assert status(cli) == "installed"


@pytest.mark.parametrize(("folder", "cause"), [("cut", "checksum"), ("absent", "answered 404")])
def test_a_bad_download_installs_nothing(cli, server, home, folder, cause):
    assert cause in cli.error("reference", "add", NAME, "--source", f"{server.address}/{folder}")
    assert list(home.iterdir()) == []


def test_a_pack_of_several_addresses_downloads_from_a_mirror(cli, server, data, tmp_path):
    shutil.copytree(data / "places" / "nigeria", tmp_path / "mirror")
    cli("reference", "add", "nigeria", "--source", f"{server.address}/mirror")
    assert set(cli.table("project", "--place", "Ikeja", "--to", 2030).area) == {"Ikeja"}


def test_offline(cli, server):
    server.shutdown()
    server.server_close()
    assert "offline" in cli.error("reference", "add", NAME, "--source", f"{server.address}/good")


def test_cancelling_installs_nothing(server, home):
    shares = []

    def progress(share, doing):
        shares.append(share)
        if len(shares) == 5:
            raise Cancelled

    with pytest.raises(Cancelled):
        packs.install(packs.packs()[NAME], f"{server.address}/good", progress)
    assert 0 < shares[0] < shares[-1] < 0.5
    assert list(home.iterdir()) == []


def test_a_folder_without_the_files(cli, tmp_path):
    assert "does not hold MLTlookup.rda" in cli.error(
        "reference", "add", NAME, "--source", tmp_path
    )


def test_a_file_that_is_not_the_packs_is_never_read(cli, data, tmp_path):
    shutil.copytree(data / NAME, tmp_path / NAME, copy_function=shutil.copyfile)
    (tmp_path / NAME).chmod(0o755)
    (tmp_path / NAME / "other5dt.rda").write_bytes(b"not R")
    cli("reference", "add", NAME, "--source", tmp_path)
    assert status(cli) == "installed"


def test_a_pack_that_came_with_the_program(cli, world, home, tmp_path, monkeypatch):
    (tmp_path / "share").mkdir()
    shutil.move(home / "packs", tmp_path / "share" / "projectionmanager")
    assert status(cli) == "absent"
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    assert cli.table("life-table", "--model", "cd-west", "--e0", 50).ex[0] == pytest.approx(50)
