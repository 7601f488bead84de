"""Uses the pages that PageToolsTest made: use_page.py GRID MARKUP SCRIPT LIVE EARLY.

The first three are folders. The last two are addresses of `watch`.
"""

import shlex
import sys
from pathlib import Path

from browser import Browser
from selenium.webdriver import ActionChains, Keys

grid, markup, script = (Path(folder).resolve() for folder in sys.argv[1:4])
live, early = sys.argv[4:]


def column(title):
    at = browser.all("#table > table > thead th").index(title) + 1
    return [cell.split(" ±")[0] for cell in browser.all(f".row td:nth-child({at})")]


def type_filter(text):
    browser.one("#filter").send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.DELETE, text)
    browser.settle()
    return browser.all("#matches")[0]


def plot(name, inner=""):
    return f'[data-plot="{name}"] {inner}'


def picture(name):
    return browser.js("return arguments[0].toDataURL()", browser.one(plot(name, "canvas")))


def sort_and_page():
    assert column("Validation error")[:3] == ["0.1050", "0.1150", "0.1250"]
    browser.click('[data-key="sort validation"]')
    browser.click('[data-key="sort validation"]')
    assert column("Validation error")[:2] == ["0.3750", "0.3650"]
    browser.click('[data-key="sort =batch_size"]')
    assert column("batch_size") == ["8"] * 6 + ["32"] * 4
    browser.click('[data-key="Next"]')
    assert column("batch_size") == ["32"] * 2 + ["128"] * 6
    browser.click('[data-key="sort place"]')


def filter_rows():
    before = picture("=learning_rate")
    assert type_filter("method=none learning_rate <= 0.01") == "6 of 18 configurations"
    assert set(column("method")) == {"none"} and picture("=learning_rate") != before
    assert browser.all(plot("=learning_rate", ".legend li")) == ["none"]
    assert type_filter("score<0.12") == "2 of 18 configurations"
    assert type_filter("rate=1").startswith("'rate' is not a setting; try method")
    assert type_filter("") == "18 configurations" and picture("=learning_rate") == before
    browser.click('[data-key="series ensgd"]')
    assert set(column("method")) == {"none"}
    browser.click('[data-key="series ensgd"]')


def read_filters_as_people_write_them():
    for text, rows in {
        "0.001<learning_rate<0.1": 6,
        "0.1 > learning_rate": 12,
        "method=none and batch_size=8": 3,
        "method=none, batch_size == 8": 3,
        "method=none or batch_size=8": 12,
        "batch_size=8,32": 12,
        "batch_size != 8, 32": 6,
        "score<=0.1150": 2,
        "score=0.115": 1,
    }.items():
        assert type_filter(text) == f"{rows} of 18 configurations", text
    assert type_filter("method=none,ensgd") == "18 configurations"
    for text, complaint in {
        "method=sgd": "method is never 'sgd'; try none, ensgd",
        "banana": "'banana' is no value",
        "batch_size<": "batch_size< needs a value",
        "<3": "< needs a setting",
        "learning_rate<0,01": "< takes one number",
    }.items():
        assert type_filter(text).startswith(complaint) and len(column("method")) == 10, text


def drag_after_typing_with_spaces():
    type_filter("learning_rate < 0.5 and method = none")
    frame = browser.one(plot("=learning_rate", ".u-over"))
    third = frame.size["width"] // 3
    drag = ActionChains(browser.driver).move_to_element_with_offset(frame, -third, 0)
    drag.click_and_hold().move_by_offset(third, 0).move_by_offset(third, 0).release().perform()
    browser.settle()
    assert column("learning_rate") == ["0.01"] * 3 and set(column("method")) == {"none"}


def keep_the_filter_over_a_reload():
    type_filter("batch_size=32")
    browser.click("nav a")
    browser.driver.refresh()
    browser.settle()
    assert browser.all("#matches") == ["6 of 18 configurations"]
    type_filter("")


def keep_test_behind_its_switch():
    assert "Test" not in "".join(browser.all("#table th") + browser.all("#charts h3"))
    browser.click("#test")
    assert column("Test error")[:2] == ["0.8950", "0.8850"]
    assert browser.all(plot("=batch_size", "h3")) == ["Test error against batch_size"]
    browser.click("#test")


def point_at_plots():
    with_noise, without = ["0.1050", "0.2050", "0.3050"], ["0.1550", "0.2550", "0.3550"]
    assert browser.all(plot("heat", "button")) == with_noise + without
    browser.one(plot("=learning_rate", ".chart")).send_keys(Keys.ARROW_RIGHT)
    best = "#1 validation error 0.1050 ± 0.0635\nmethod=ensgd learning_rate=0.001 batch_size=8"
    assert browser.all("#tip") == [best] and len(browser.all(".row.lit")) == 1
    ActionChains(browser.driver).send_keys(Keys.ARROW_RIGHT, Keys.ENTER).perform()
    assert browser.all(".row [aria-expanded=true]") == ["2"]
    ActionChains(browser.driver).send_keys(Keys.ENTER).perform()
    assert not browser.all(".details")

    # The axes have a twentieth of their span to spare, and the best is at the end of its line.
    frame = browser.one(plot("curves", ".u-over"))
    right, down = (round(frame.size[side] * (0.5 / 1.1)) for side in ("width", "height"))
    ActionChains(browser.driver).move_to_element_with_offset(frame, right, down).perform()
    assert browser.all("#tip")[0].startswith("Epoch 2: 0.1050\n#1 method=ensgd")


def weigh_settings():
    # The rate has 90% of the variance, the method 8% and the batch size 1%.
    assert browser.all("#importance th") == ["learning_rate", "method", "batch_size"]
    shares = [int(cell[:-1]) for cell in browser.all("#importance td:last-child")]
    assert shares[0] > 70 and shares[2] < 5, shares
    assert browser.all(plot("parallel", "canvas")) and browser.all(plot("progress", "canvas"))


def open_a_failure():
    assert type_filter("failed") == "1 of 18 configurations"
    browser.click(".row button")
    assert browser.all(".details .legend li") == ["seed 0", "seed 1"] * 2
    assert "</script><b>it broke" in browser.all(".details td")
    browser.click(".details tr:last-child button")
    assert [shlex.split(line)[1] for line in browser.all(".command code")] == ["replay"]


def keep_markup_as_text():
    browser.open((markup / "report.html").as_uri())
    browser.click("[data-trial]")
    text = browser.js("return document.body.innerText")
    for name in ("sweep", "column", "class"):
        assert f"</script><img src={name}>" in text, text
    assert not browser.all("img")
    trial = browser.one("[data-trial]").get_attribute("data-trial")
    assert [shlex.split(line)[1:4] for line in browser.all(".command code")] == [
        [command, str(markup), trial] for command in ("replay", "predict", "export")
    ]


def show_every_metric_and_tell_methods_apart():
    assert browser.all("#metric option") == [
        "loss", "error", "balanced error", "AUC", "macro F1", "average precision", "brier"
    ]
    assert type_filter("nsgd") == "1 of 2 configurations" and column("method") == ["nsgd"]


def read_a_scripts_results():
    browser.open((script / "report.html").as_uri())
    assert browser.all("#metric option") == ["loss", "size", "MAE"]
    assert type_filter("mae>2") == "1 of 4 configurations"
    assert type_filter("pareto") == "3 of 4 configurations" and browser.all(plot("pareto"))
    assert column("Size") == ["3.000", "2.000", "0.0000"]
    type_filter("")
    assert len(set(column("kind"))) == 4

    causes = browser.all(".failure summary")
    assert len(causes) == 2 and causes[0].startswith("MemoryError"), causes
    assert causes[0].endswith("2 trials failed") and len(causes[0]) < 100, causes
    browser.click(".row:nth-child(1) button")
    assert browser.all(".details h4")[-1].endswith("(seed 1)")
    (command,) = browser.all(".command code")
    assert "MemoryError" in Path(shlex.split(command)[1]).read_text()
    browser.click(".details tbody tr:first-child button")
    assert not browser.all(".command") and "printed nothing" in browser.all(".details")[0]


def wait_for_a_folder():
    browser.driver.get(early)
    assert browser.all("h1") == ["Waiting for results"]
    print("waiting page seen", flush=True)
    browser.until(lambda: browser.all("#matches") == ["1 configuration"])


def focused():
    return browser.js("const one = document.activeElement; return [one.tagName, one.textContent]")


def follow_a_run():
    browser.open(live)
    browser.until(lambda: "error 0.5000" in "".join(browser.all("#running figcaption")))
    assert browser.all("#running h3") == ["<img src=label>"] and not browser.all("img")
    assert "1 running" in browser.all("#top p")[0] and "missing" not in browser.all("#top p")[0]
    type_filter("batch_size=8")
    browser.click(".row button")
    print("first epoch seen", flush=True)
    browser.until(lambda: "error 0.2500" in "".join(browser.all("#running figcaption")))
    browser.one("#running .chart").send_keys(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT)
    assert browser.all("#tip")[0].startswith("Epoch 2: 0.25")
    print("second epoch seen", flush=True)
    browser.until(lambda: browser.all("#matches") == ["7 of 19 configurations"])
    browser.until(lambda: not browser.all("#running figure"))
    assert column("Validation error")[0] == "0.0100" and "0.5" in browser.all(".winner")[0]
    assert browser.all(".row [aria-expanded=true]") == ["2"]
    assert set(browser.requests()) == {live, live + "news"}


def keep_the_open_row_and_the_focus():
    type_filter("")
    browser.click(".row:last-child button")
    assert browser.all(".row [aria-expanded=true]") == ["10"]
    browser.js("document.querySelector('.command button').focus()")
    print("last row opened", flush=True)
    browser.until(lambda: browser.all("#matches") == ["20 configurations"])
    assert browser.all(".row [aria-expanded=true]") == ["11"] and focused() == ["BUTTON", "Copy"]
    browser.js("document.querySelector('[data-trial]').focus()")
    print("winner focused", flush=True)
    browser.until(lambda: browser.all("#matches") == ["21 configurations"])
    assert focused()[0] == "BUTTON" and focused()[1].startswith("Open trial")


with Browser() as browser:
    browser.open((grid / "report.html").as_uri())
    for step in (
        sort_and_page,
        filter_rows,
        read_filters_as_people_write_them,
        drag_after_typing_with_spaces,
        keep_the_filter_over_a_reload,
        keep_test_behind_its_switch,
        point_at_plots,
        weigh_settings,
        open_a_failure,
        keep_markup_as_text,
        show_every_metric_and_tell_methods_apart,
        read_a_scripts_results,
        wait_for_a_folder,
        follow_a_run,
        keep_the_open_row_and_the_focus,
    ):
        step()
        messages = browser.console()
        assert messages == [], (step.__name__, messages)
