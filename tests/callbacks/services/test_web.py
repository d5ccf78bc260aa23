import gzip
import mimetypes
import re

import pytest
from dash import Input, Output, html

from callbacks.services import Services
from callbacks.services.limits import MAX_REQUEST_BYTES, MAX_UPLOAD_BYTES
from callbacks.services.web import empty_app


@pytest.fixture
def client(make_settings):
    def make(**given):
        app = empty_app(Services(make_settings(**given)))
        app.layout = html.Div()
        app.callback(Output("out", "children"), Input("in", "data"))(lambda data: len(data))
        return app.server.test_client()

    return make


def call(client, value):
    inputs = [{"id": "in", "property": "data", "value": value}]
    body = {"output": "out.children", "outputs": {"id": "out", "property": "children"}, "inputs": inputs}
    return client.post("/_dash-update-component", json=body)


def links(page):
    """What the browser would request. A data URI is part of the page."""
    return re.findall(r'(?:src|href)="(?!data:)([^"]+)"', page.text)


def test_the_page_is_labelled_and_loads_nothing_from_elsewhere(client):
    page = client().get("/any/page")
    assert all(part in page.text for part in ('<html lang="en">', "<title>ccge</title>", 'name="viewport"'))
    assert links(page) and all(re.match(r"/\w", link) for link in links(page))


@pytest.mark.parametrize("path", ["/", "/health", "/assets/missing.css"])
def test_every_response_has_the_security_headers(client, path):
    headers = client().get(path).headers
    assert (headers["X-Content-Type-Options"], headers["Referrer-Policy"]) == ("nosniff", "no-referrer")
    policy = dict(part.split(" ", 1) for part in headers["Content-Security-Policy"].split("; "))
    assert policy["default-src"] == policy["frame-ancestors"] == "'self'"
    assert "unsafe" not in policy["script-src"]


def test_scripts_and_styles_keep_their_types_whatever_the_system_says(client):
    types = {".js": "text/javascript", ".css": "text/css"}
    for suffix in types:
        mimetypes.add_type("text/plain", suffix)
    browser = client()
    served = {(re.search(r"\.\w+(?=\?|$)", link)[0], browser.get(link).mimetype) for link in links(browser.get("/"))}
    assert served == set(types.items())


def test_responses_are_compressed(client):
    browser = client()
    script = next(link for link in links(browser.get("/")) if "dash_renderer" in link)
    packed = browser.get(script, headers={"Accept-Encoding": "gzip"})
    assert gzip.decompress(packed.data) == browser.get(script).data


@pytest.mark.parametrize("passed_on", ["/tools/ccge", ""], ids=["proxy keeps the prefix", "proxy strips it"])
def test_the_app_works_under_a_prefix(client, passed_on):
    browser = client(url_prefix="/tools/ccge")
    assert browser.get(f"{passed_on}/health").text == "OK"
    for link in links(browser.get(f"{passed_on}/history")):
        assert link.startswith("/tools/ccge/")
        response = browser.get(passed_on + link.removeprefix("/tools/ccge"))
        assert response.status_code == 200 and response.mimetype != "text/html"


def test_a_prefix_without_its_slash_redirects(client):
    assert client(url_prefix="ccge").get("/ccge?model=japan").location == "/ccge/?model=japan"


def test_the_largest_upload_fits_in_a_request_and_more_is_refused(client):
    encoded = MAX_UPLOAD_BYTES * 4 // 3 + 1000
    assert call(client(), "A" * encoded).json["response"]["out"]["children"] == encoded
    refusal = call(client(), "A" * MAX_REQUEST_BYTES)
    assert refusal.status_code == 413 and "50 MB" in refusal.text


def test_an_error_is_logged_and_not_shown(client, caplog):
    response = call(client(), 5)
    assert response.status_code == 500
    assert "Traceback" in caplog.text and "has no len" in caplog.text
    assert response.text == "Something went wrong on the server. Its log has the details."


def test_any_request_sweeps_away_expired_uploads(client, make_settings):
    uploads = Services(make_settings()).uploads
    token = uploads.create({})
    folder = uploads.model_path(token).parent
    client(upload_days=1e-12).get("/health")
    assert not folder.exists()
