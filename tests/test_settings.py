import re
from pathlib import Path

import pytest

from app.settings import Settings, SettingsError, load_settings, misspelt_settings, signing_key
from tests.support.receiver import SECRET


def test_settings_come_from_the_environment_and_hide_their_secrets(monkeypatch):
    given = {
        "API_KEYS": "hush-1, hush-2,",
        "DATABASE_URL": "postgres://ceda:hush@db/ceda",
        "BROKER_URL": "redis://:hush@redis:6379/0",
        "WEBHOOK_SECRET": SECRET,
        "WEBHOOK_RETRY_SECONDS": "1,2.5",
        "MAX_OPERATIONS": "7",
        "LOG_LEVEL": "DEBUG",
        "THREADS": "",
    }
    for name, value in given.items():
        monkeypatch.setenv(f"CEDA_{name}", value)
    settings = load_settings()
    assert [key.get_secret_value() for key in settings.api_keys] == ["hush-1", "hush-2"]
    assert (settings.limits.max_operations, settings.threads, settings.log_level) == (7, None, "debug")
    assert settings.webhook_retry_seconds == [1, 2.5]
    assert not re.search("hush|whsec", f"{settings!r} {settings.model_dump_json()}")


def test_every_bad_value_is_named_and_none_is_shown(monkeypatch):
    bad = {
        "CEDA_DATABASE_URL": "mysql://ceda:hush@db/ceda",
        "CEDA_BROKER_URL": "redis://:hush/hush@redis",
        "CEDA_API_KEYS": "hush hush",
        "CEDA_WEBHOOK_SECRET": "whsec_hush",
        "CEDA_WEBHOOK_ALLOW": "https://mes.example.com/hush",
        "CEDA_WEBHOOK_RETRY_SECONDS": "5,hush",
        "CEDA_MAX_BODY_BYTES": "0",
        "CEDA_LEASE_SECONDS": "nan",
    }
    for name, value in bad.items():
        monkeypatch.setenv(name, value)
    with pytest.raises(SettingsError) as refusal:
        load_settings()
    assert {line.partition(":")[0] for line in str(refusal.value).splitlines()} == bad.keys()
    assert "hush" not in str(refusal.value)


def test_a_misspelt_setting_is_noticed(monkeypatch):
    for name in ("CEDA_API_KEY", "CEDA_API_KEYS", "CEDA_CACHE_DIR", "CEDA_SERVICE_PORT"):
        monkeypatch.setenv(name, "x")
    assert misspelt_settings() == {"CEDA_API_KEY": "CEDA_API_KEYS"}


def test_the_embedded_default_makes_and_keeps_a_private_secret(tmp_path):
    settings = Settings(data_dir=tmp_path / "new")
    assert len(signing_key(settings.signing_secret)) == 32
    assert Settings(data_dir=tmp_path / "new").signing_secret == settings.signing_secret
    assert settings.secret_file.stat().st_mode & 0o077 == 0
    assert "127.0.0.0/8" in settings.webhook_targets

    settings.secret_file.write_text("spoilt")
    with pytest.raises(SettingsError, match="Delete it"):
        _ = Settings(data_dir=tmp_path / "new").signing_secret


@pytest.mark.parametrize("given", [{"broker_url": "redis://redis"}, {"database_url": "postgresql://db/ceda"}])
def test_elsewhere_webhooks_need_a_secret_and_a_list(tmp_path, given):
    settings = Settings(data_dir=tmp_path, **given)
    assert (settings.signing_secret, settings.webhook_targets) == (None, [])


def test_every_setting_is_documented():
    page = (Path(__file__).parents[1] / "docs" / "operations.md").read_text()
    assert [name for name in Settings.model_fields if f"`CEDA_{name.upper()}`" not in page] == []


@pytest.mark.parametrize("path", ["ceda", "//elsewhere.test", "/a/../b", "/a b", "/a?b", "/v1"])
def test_a_root_path_must_be_a_plain_path(path):
    with pytest.raises(ValueError, match="such as /scheduler"):
        Settings(root_path=path)


@pytest.mark.parametrize("secrets", [",", f"{SECRET},whsec_short"])
def test_each_of_several_webhook_secrets_must_be_usable(secrets):
    with pytest.raises(ValueError, match="24 or more bytes"):
        Settings(webhook_secret=secrets)
