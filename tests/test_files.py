import gzip
import os
import tracemalloc

import pytest

from slotwise import InputError, files


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_is_recognised(encoding):
    assert files.decode("Zoë,12\n".encode(encoding), "f") == "Zoë,12\n"


def test_a_code_page_must_be_named_and_a_mark_overrules_it():
    data = "a\nZoë".encode("cp1252")
    with pytest.raises(InputError, match="f, line 2: byte 0xEB is not UTF-8"):
        files.decode(data, "f")
    assert files.decode(data, "f", "cp1252") == "a\nZoë"
    assert files.decode("Zoë".encode("utf-8-sig"), "f", "cp1252") == "Zoë"
    with pytest.raises(InputError, match="unknown encoding 'klingon'"):
        files.decode(data, "f", "klingon")


def test_gzip_is_read_by_content_and_written_by_name(tmp_path):
    files.write_atomically(tmp_path / "a.gz", "Zoë")
    assert gzip.decompress((tmp_path / "a.gz").read_bytes()).decode() == "Zoë"
    assert files.read_bytes((tmp_path / "a.gz").rename(tmp_path / "a")).decode() == "Zoë"


@pytest.mark.parametrize("damage", [lambda d: d[:-9], lambda d: d[:12] + b"\xff" * 9 + d[21:]])
def test_damaged_gzip_is_refused(tmp_path, damage):
    (tmp_path / "a").write_bytes(damage(gzip.compress(bytes(range(256)))))
    with pytest.raises(InputError, match="damaged or cut short"):
        files.read_bytes(tmp_path / "a")


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_reading_is_bounded(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 2**20)
    (tmp_path / "a").write_bytes(pack(bytes(2**20 + 1)))
    with pytest.raises(InputError, match="the limit is 1 MiB"):
        files.read_bytes(tmp_path / "a")


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_too_large_a_file_is_refused_without_being_held(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 2**23)
    (tmp_path / "a").write_bytes(pack(bytes(2**23 + 1)))
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="the limit is 8 MiB"):
            files.read_bytes(tmp_path / "a")
        assert tracemalloc.get_traced_memory()[1] < 2**20
    finally:
        tracemalloc.stop()


def test_the_size_that_gzip_states_is_not_trusted(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 2**20)
    (tmp_path / "parts").write_bytes(gzip.compress(bytes(2**19)) * 3)
    with pytest.raises(InputError, match="the limit is 1 MiB"):
        files.read_bytes(tmp_path / "parts")
    (tmp_path / "damaged").write_bytes(gzip.compress(b"x")[:-4] + b"\xff" * 4)
    with pytest.raises(InputError, match="damaged or cut short"):
        files.read_bytes(tmp_path / "damaged")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "a").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError, match="a: cannot be written: no space left"):
        files.write_atomically(tmp_path / "a", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_writing_keeps_links_and_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(mode=0o600)
    link.symlink_to(target)
    files.write_atomically(link, "new")
    assert link.is_symlink()
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("new", 0o600)


def test_writability_is_tested_without_a_trace(tmp_path):
    files.require_writable(tmp_path / "a")
    assert not list(tmp_path.iterdir())
    with pytest.raises(InputError, match="there is no folder"):
        files.require_writable(tmp_path / "missing" / "a")
    with pytest.raises(InputError, match="it is a folder"):
        files.require_writable(tmp_path)
