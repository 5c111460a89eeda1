import errno
import os
import stat
import sys
import threading
from pathlib import Path

import pytest

from core import files
from core.errors import FluebookError

posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no groups, and cannot sync a folder")


@pytest.fixture
def path(tmp_path):
    (tmp_path / "job").write_bytes(b"old")
    return tmp_path / "job"


def write(path, last_check=None):
    with files.replacing(path, last_check) as scratch:
        scratch.write_bytes(b"new")


@posix
def test_the_group_and_the_mode_are_kept(path):
    groups = {1234} if os.geteuid() == 0 else set(os.getgroups()) - {path.stat().st_gid}
    if not groups:
        pytest.skip("this user is in one group only")
    os.chown(path, -1, group := min(groups))
    path.chmod(0o660)
    write(path)
    assert (path.read_bytes(), path.stat().st_gid, stat.S_IMODE(path.stat().st_mode)) == (b"new", group, 0o660)


@posix
def test_the_content_is_synced_before_the_renaming_and_the_folder_after_it(path, monkeypatch):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda of: synced.append((stat.S_ISDIR(os.fstat(of).st_mode), path.read_bytes())))
    write(path)
    assert synced == [(False, b"old"), (True, b"new")]


def test_only_old_scratch_files_are_cleared_away(path):
    stale, in_use, other = (path.with_name(name) for name in (".fluebook-1.tmp", ".fluebook-2.tmp", "notes.tmp"))
    for each in (stale, in_use, other):
        each.touch()
    for each in (stale, other):
        os.utime(each, (1e9, 1e9))
    write(path)
    assert set(path.parent.iterdir()) == {path, in_use, other}


def test_no_writer_comes_between_the_last_check_and_the_renaming(path, monkeypatch):
    seen, at_the_door = [], threading.Event()
    second = threading.Thread(target=write, args=(path, lambda: (seen.append(path.read_bytes()), at_the_door.set())))
    monkeypatch.setattr(files.time, "sleep", lambda _: at_the_door.set())
    write(path, lambda: (second.start(), at_the_door.wait(30)))
    second.join()
    assert seen == [b"new"]


def test_a_writer_that_was_killed_in_its_turn_holds_nobody_up_for_long(path, monkeypatch):
    left = []
    write(path, lambda: left.extend(path.parent.glob(".fluebook-????????.tmp")))
    left[0].touch()
    monkeypatch.setattr(files, "_LONGEST_TURN_SECONDS", 0.02)
    write(path, lambda: None)
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(("closed", "said"), [("job", "it is read-only"), ("", "its folder is read-only")])
def test_what_is_read_only_is_named(path, monkeypatch, closed, said):
    monkeypatch.setattr(os, "access", lambda asked, _: asked != (path.parent / closed).resolve())
    with pytest.raises(FluebookError, match=said):
        write(path)
    assert path.read_bytes() == b"old"


@pytest.mark.parametrize("code", [errno.EACCES, errno.EBUSY])
def test_a_file_that_excel_holds_is_named_and_left_whole(path, monkeypatch, code):
    def held(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(FluebookError, match="open in another program, such as Excel"):
        write(path)
    assert [each.read_bytes() for each in path.parent.iterdir()] == [b"old"]
