"""Where compiled kernels are kept, and that no fault there costs more than compiling again."""

import resource
import signal

import pytest
from numba.core import event

from app.engine.core.jit import cache, kernel


def double(number):
    return 2 * number


def compiles():
    """Whether a new process, which a new kernel stands for, has to compile. It must work either way."""
    with event.install_recorder("numba:compile") as compilations:
        assert kernel(double)(21) == 42
    return bool(compilations.buffer)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path / "kernels")
    return tmp_path / "kernels"


def test_the_cache_goes_where_it_is_told(tmp_path, monkeypatch):
    monkeypatch.setenv("CEDA_CACHE_DIR", str(tmp_path))
    assert cache.cache_folder.__wrapped__().parent == tmp_path


def flip_a_bit(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


DAMAGE = {
    "empty": lambda _: b"",
    "truncated": lambda content: content[: len(content) // 2],
    "zeroed": lambda content: bytes(len(content)),
    "one bit": flip_a_bit,
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_entry_is_compiled_again_and_mended(folder, damage):
    assert [compiles(), compiles()] == [True, False]
    (entry,) = folder.iterdir()
    entry.write_bytes(DAMAGE[damage](entry.read_bytes()))
    assert [compiles(), compiles()] == [True, False]


def test_an_entry_that_can_be_neither_read_nor_replaced_is_passed_over(folder):
    compiles()
    (entry,) = folder.iterdir()
    entry.unlink()
    entry.mkdir()
    assert compiles()
    assert list(folder.iterdir()) == [entry]


def test_a_place_that_cannot_be_written_is_passed_over(folder):
    folder.touch()
    assert [compiles(), compiles()] == [True, True]


def test_a_disk_that_fills_while_saving_leaves_nothing_behind(folder):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        has_compiled = compiles()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert has_compiled
    assert list(folder.iterdir()) == []
    assert [compiles(), compiles()] == [True, False]
