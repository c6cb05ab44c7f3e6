"""The dashboard in Chromium, on a specialized service that runs on a real JVM."""

import json
import re
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

import jextant
from jextant import dashboard
from jextant_profiler.jxp import write_runs
from tests.dashboard.service import USUAL, WITH_PLUGIN
from tests.dashboard.support import (
    PAGES,
    called,
    eventually,
    fetch,
    fetch_json,
    guard,
    place,
    run,
    site,
)

RECENT = "Recent hit rate"


@contextmanager
def opened(page, path, *profiles, **options):
    with dashboard(profiles, port=0, **options) as served:
        page.goto(served.url + path)
        yield served.url
        page.goto("about:blank")


def tile(page, label):
    return page.locator(".tile", has=page.get_by_text(label, exact=True)).locator("b")


def shown_rate(page, label="Hit rate"):
    """None until the page has one."""
    text = "".join(tile(page, label).all_inner_texts())
    return float(text.strip("<%")) if text.endswith("%") else None


def test_a_late_plugin_shows_and_specializing_again_mends_it(compositor, page, tmp_path):
    profiles, db = tmp_path / "profiles", shutil.copy(compositor.folder / "jextant.db", tmp_path)
    profiles.mkdir()

    def agent(name):
        return f"destfile={profiles / name}.jxp,sessionid={name},interval=1s"

    with opened(page, "guards", profiles, db=db):
        expect(page.get_by_text("No guard is counted yet")).to_be_visible()
        page.locator(".empty code").first.click()
        with compositor.serving(agent("before")) as service:
            eventually(lambda: service.render(USUAL) and shown_rate(page) == 100)
            expect(page.locator("#classes")).to_have_count(0)

            checksum = service.render(WITH_PLUGIN)
            eventually(lambda: service.render(WITH_PLUGIN) and shown_rate(page) < 70)
            eventually(lambda: service.render(WITH_PLUGIN) and shown_rate(page, RECENT) < 60)
            service.stop()
        culprit = page.locator("#classes tbody tr")
        for part in ("late.Overlay", "outside the closed world", "overlay.jar", "URLClassLoader"):
            expect(culprit).to_contain_text(part)
        expect(page.locator("#advice")).to_contain_text("overlay.jar")
        expect(page.locator("#guards")).to_contain_text("Layer.paint")
        assert json.loads(page.locator(".uplot").get_attribute("data-marks")) == ["late.Overlay"]

        again = tmp_path / "again"
        inputs = [*compositor.jars, compositor.plugin]
        jextant.specialize(inputs, profiles / "before.jxp", again, db=db)
        with compositor.serving(agent("after"), again) as service:
            runs = page.locator("#guarded-runs")
            eventually(lambda: service.render(WITH_PLUGIN) and "after" in runs.inner_text())
            eventually(lambda: service.render(WITH_PLUGIN) and (shown_rate(page) or 0) > 99)
            assert service.render(WITH_PLUGIN) == checksum
        expect(page.locator("#advice")).to_contain_text("Nothing to do")


def test_a_site_is_reached_and_read_by_keyboard(compositor, page):
    with opened(page, "sites", db=compositor.folder / "jextant.db"):
        page.keyboard.press("/")
        page.keyboard.type("layer blend")
        with page.expect_navigation():
            page.keyboard.press("Enter")
        expect(page.locator("#sites tbody tr")).to_have_count(1)
        for _ in range(30):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.textContent").startswith("Layer.paint"):
                break
        with page.expect_navigation():
            page.keyboard.press("Enter")

        expect(tile(page, "Receiver classes")).to_have_text("4")
        expect(tile(page, "Extant state")).to_have_text("conditional")
        expect(page.locator("#receivers .tested")).to_have_count(4)
        expect(page.locator("#targets")).to_contain_text("Screen")
        expect(page.locator("#contexts")).to_contain_text("Service.main")
        expect(page.locator("#site")).to_contain_text("In Layer.paint")
        before, after = page.locator("#code pre").all_inner_texts()
        assert ("getClass" in before, "getClass" in after) == (False, True)


@pytest.mark.slow
def test_an_update_waits_for_typing_and_keeps_the_focus(page, tmp_path):
    def save(calls):
        write_runs(tmp_path / "a.jxp", [run(methods=[called(site(), A=calls)], saved=calls)])

    save(111)
    with opened(page, "sites", tmp_path / "a.jxp", db=tmp_path / "jextant.db"):
        page.locator("#search").fill("half a wo")
        save(222)
        expect(page.locator("#status")).to_have_text("Paused while in use")
        expect(page.locator("#search")).to_have_value("half a wo")

        page.locator("#search").fill("")
        page.locator("#sites tbody a").focus()
        save(333)
        expect(page.locator("#sites")).to_contain_text("333")
        expect(page.locator("#sites tbody a")).to_be_focused()
        expect(page.locator("#status")).to_have_text("Following")


@pytest.mark.slow
def test_pages_fit_a_phone_follow_the_theme_and_run_no_name(page, tmp_path):
    evil = "</script><img src=x onerror=alert(1)>" + "Long" * 30
    at = site(f"shop.{evil}", callee=evil)
    parts = {"methods": [called(at, **{evil: 10**9, "B": 5})], "guards": [guard(3, 1, at, evil)]}
    write_runs(tmp_path / "a.jxp", [run(n, label=evil, source=evil, **parts) for n in (1, 2)])
    page.set_viewport_size({"width": 360, "height": 700})

    with opened(page, "", tmp_path / "a.jxp", db=tmp_path / "jextant.db") as url:
        for path in (*PAGES, "/loops", f"/site?{place(at)}", "/guards"):
            page.goto(url + path[1:])
            boxes = "[document.documentElement, ...document.querySelectorAll('.card')]"
            assert page.evaluate(f"{boxes}.filter(e => e.scrollWidth > e.clientWidth).length") == 0

        page.locator("#chart").focus()
        page.keyboard.press("Home")
        expect(page.locator("#reading")).to_contain_text("100% · 0 of 6 missed")
        page.keyboard.press("ArrowRight")
        expect(page.locator("#reading")).to_contain_text("0% · 2 of 2 missed")

        for scheme, is_light in (("light", True), ("dark", False)):
            page.emulate_media(color_scheme=scheme)
            colour = page.evaluate("getComputedStyle(document.body).backgroundColor")
            assert (int(re.search(r"\d+", colour)[0]) > 128) == is_light


@pytest.mark.slow
@pytest.mark.parametrize("has_agent", [True, False], ids=["live-control", "attached"])
def test_a_live_process_is_followed(compositor, tmp_path, has_agent):
    agent = f"destfile={tmp_path / 'live.jxp'},mode=guards,control=true" if has_agent else None
    with compositor.serving(agent) as service:
        service.render(USUAL)
        db, warnings = tmp_path / "jextant.db", []
        with dashboard(pid=service.process.pid, db=db, port=0, warn=warnings.extend) as served:

            def classes():
                service.render(WITH_PLUGIN)
                return [row["class"] for row in fetch_json(served.url, "api/classes")["rows"]]

            assert eventually(classes) == ["late.Overlay"]
            assert warnings == []
            service.stop()
            eventually(lambda: "The JVM has exited" in fetch(served.url, "guards")[1])
            assert "Overlay" in fetch(served.url, "guards")[1]
