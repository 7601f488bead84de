"""Looks at pages on a desktop and a phone: open_page.py SWEEP_NAME FOLDER..."""

import sys
from pathlib import Path

from browser import Browser

CLIPPED = """
return [...document.querySelectorAll('svg text')].filter(text => {
  const box = text.getBoundingClientRect(), plot = text.ownerSVGElement.getBoundingClientRect();
  return box.left < plot.left - 1 || box.right > plot.right + 1 || box.bottom > plot.bottom + 1;
}).map(text => text.textContent);
"""
CUT_OFF = """
return [...document.querySelectorAll('.plots svg[role], .uplot, .heat, .bars')].filter(
  one => one.getBoundingClientRect().right > one.closest('figure').getBoundingClientRect().right + 1
).map(one => one.closest('figure').textContent);
"""
REPEATED_IDS = """
const ids = [...document.querySelectorAll('[id]')].map(one => one.id);
return ids.filter((id, at) => ids.indexOf(id) !== at);
"""

with Browser() as browser:
    for folder in map(Path, sys.argv[2:]):
        page = (folder / "report.html").resolve().as_uri()
        for width, theme, paper in ((1280, "light", "255, 255, 255"), (375, "dark", "20, 24, 28")):
            browser.resize(width, 800)
            browser.theme(theme)
            browser.open(page)
            browser.click(".row button")
            browser.js("document.querySelectorAll('details').forEach(one => { one.open = true; })")
            text = browser.js("return document.body.innerText")
            assert sys.argv[1] in text and "<b>it broke" in text, text
            assert "NaN" not in text and "undefined" not in text, text
            assert len(browser.all("#charts canvas")) >= 8, (folder, browser.all("#charts h3"))
            assert browser.all(".details canvas")
            assert browser.js("return document.documentElement.scrollWidth") == width
            assert paper in browser.js("return getComputedStyle(document.body).backgroundColor")
            assert browser.js(CLIPPED) == [] and browser.js(REPEATED_IDS) == []
            assert browser.js(CUT_OFF) == []
            assert browser.requests() == [page]
            assert browser.console() == []
