"""The links between the README, the changelog and the pages of the manual lead somewhere."""

import re
from urllib.parse import urlsplit

import pytest

from tests.support.docs import DOCS

ROOT = DOCS.parent
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(DOCS.glob("*.md"))]


def without_code_blocks(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text(encoding="utf-8"))


def links(page):
    prose = re.sub(r"`[^`\n]*`", "", without_code_blocks(page))
    return [urlsplit(link) for link in re.findall(r"\]\(([^)\s]+)\)", prose)]


def anchors(page):
    """The anchors that GitHub gives the page's headings."""
    headings = re.findall(r"(?m)^#+ (.*)", without_code_blocks(page))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(page, link):
    target = page.parent / link.path if link.path else page
    return target.exists() and (not link.fragment or link.fragment in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_and_anchors_resolve(page):
    relative = [link for link in links(page) if not link.scheme]

    assert [link.geturl() for link in relative if not resolves(page, link)] == []


def test_the_readme_links_to_every_page():
    linked = {ROOT / link.path for link in links(ROOT / "README.md")}

    assert set(DOCS.glob("*.md")) - linked == set()
