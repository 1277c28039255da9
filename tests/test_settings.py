import pytest

from salmoncast.domain.errors import Misconfigured
from salmoncast.settings import Settings


@pytest.mark.parametrize(
    ("given", "path"), [("", ""), ("/", ""), ("salmon/", "/salmon"), (" /fish//salmon/ ", "/fish/salmon")]
)
def test_the_root_path_has_one_slash_before_it_and_none_after(monkeypatch, given, path):
    monkeypatch.setenv("SALMONCAST_ROOT_PATH", given)
    assert Settings.load().root_path == path


def test_origins_are_spelt_as_a_browser_sends_them(monkeypatch):
    assert Settings.load().cors_origins == ()
    monkeypatch.setenv("SALMONCAST_CORS_ORIGINS", "https://Fish.example.org:443/, http://localhost:3000,")
    assert Settings.load().cors_origins == ("https://fish.example.org", "http://localhost:3000")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ROOT_PATH", "https://example.org/salmon"),
        ("ROOT_PATH", "/salmon/.."),
        ("ROOT_PATH", '/a"b'),
        ("CORS_ORIGINS", "*"),
        ("CORS_ORIGINS", "example.org"),
        ("CORS_ORIGINS", "https://example.org/dashboard"),
    ],
)
def test_a_bad_setting_is_refused_by_name(monkeypatch, name, value):
    monkeypatch.setenv(f"SALMONCAST_{name}", value)
    with pytest.raises(Misconfigured, match=f"SALMONCAST_{name}: "):
        Settings.load()
