"""Where compiled kernels are kept."""

from app.engine.core.jit import cache_folder


def test_the_cache_goes_where_it_is_told(tmp_path, monkeypatch):
    monkeypatch.setenv("CEDA_CACHE_DIR", str(tmp_path))
    assert cache_folder.__wrapped__().parent == tmp_path


def test_a_place_that_cannot_be_written_is_passed_over(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("CEDA_CACHE_DIR", str(tmp_path / "file"))
    assert cache_folder.__wrapped__().is_dir()
