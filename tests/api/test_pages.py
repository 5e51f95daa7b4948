import re
from urllib.parse import urljoin

import pytest


@pytest.mark.parametrize("path", ["/", "/docs"])
def test_a_page_loads_only_from_this_service(shared_api, path):
    page = shared_api.http.get(path)
    assert page.headers["content-security-policy"].startswith("default-src 'self'")
    loaded = re.findall(r'<(?:script|link|img)[^>]* (?:src|href)="([^"]+)"', page.text)
    assert len(loaded) >= 3
    for address in (urljoin(str(page.url), each) for each in loaded):
        assert address.startswith(shared_api.url)
        assert shared_api.http.get(address).status_code == 200


def test_scripts_have_their_type_and_are_revalidated(shared_api):
    script = shared_api.http.get("/static/js/main.js")
    assert script.headers["content-type"].startswith("text/javascript")
    assert script.headers["cache-control"] == "no-cache"
    assert (
        shared_api.http.get(script.url, headers={"If-None-Match": script.headers["etag"]}).status_code == 304
    )


def test_data_is_neither_cached_sniffed_nor_framed(shared_api):
    headers = shared_api.http.get("/v1/solves").headers
    assert (headers["cache-control"], headers["x-content-type-options"]) == ("no-store", "nosniff")
    assert "frame-ancestors 'none'" in headers["content-security-policy"]
