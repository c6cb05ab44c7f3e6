import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.dashboard.service import build_compositor

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_PATIENCE_MILLISECONDS = 60_000


@pytest.fixture(scope="session")
def compositor(tmp_path_factory):
    return build_compositor(tmp_path_factory.mktemp("compositor"))


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("JEXTANT_TEST_CHROMIUM") or _BROWSERS[0], *_BROWSERS]
    program = next(filter(None, map(shutil.which, names)), None)
    assert program, "Chromium is not on PATH; `make test-tools` installs it"
    expect.set_options(timeout=_PATIENCE_MILLISECONDS)
    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--disable-quic", "--no-proxy-server"]
        launched = playwright.chromium.launch(executable_path=program, args=flags)
        yield launched
        launched.close()


@pytest.fixture
def page(browser):
    """The test fails on a complaint in the console, a dialog, or a request to another host.

    It must leave the page before its dashboard stops, or the page finds no connection.
    """
    complaints = []
    page = browser.new_page()
    page.set_default_timeout(_PATIENCE_MILLISECONDS)
    page.on("console", lambda said: said.type in ("error", "warning") and complaints.append(said))
    page.on("pageerror", lambda error: complaints.append(error))
    page.on("dialog", lambda dialog: (complaints.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda sent: "//127.0.0.1:" in sent.url or complaints.append(sent.url))
    yield page
    page.close()
    assert list(map(str, complaints)) == []
