"""The page of `show --html`, in a real browser."""

import json
import os
import random
import shutil
from collections import Counter

import pytest
from helpers import SAMPLES, Restless, run

from partlab import InputError, duel, show
from partlab.play.show import page as pages

SAMPLE = SAMPLES / "trace-v1.jsonl"
BROWSERS = "chromium", "chromium-browser", "google-chrome"
TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


@pytest.fixture(scope="module")
def browser():
    path = os.environ.get("PARTLAB_BROWSER") or next(
        filter(None, map(shutil.which, BROWSERS)), None
    )
    if path is None:
        give_up = pytest.fail if os.environ.get("PARTLAB_REQUIRE_BROWSER") else pytest.skip
        give_up("no Chromium on PATH; install it, or set PARTLAB_BROWSER to Chrome's path")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path).new_page(offline=True)


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a game's page, and fails if it raises an error or asks for anything but itself."""
    path, trouble = tmp_path / "game.html", []
    listeners = {
        "pageerror": trouble.append,
        "console": trouble.append,
        "request": lambda request: request.url == path.as_uri() or trouble.append(request.url),
    }
    for event, listener in listeners.items():
        browser.on(event, listener)

    def open_page(game=None, **choice):
        if game is not None:
            show(game, html=path, **choice)
        browser.goto(path.as_uri())
        return browser

    yield open_page
    for event, listener in listeners.items():
        browser.remove_listener(event, listener)
    assert trouble == []


def said(page, selector="#step h2"):
    page.evaluate(TWO_FRAMES)
    return page.inner_text(selector)


def test_keys_slider_and_buttons_step_through_the_game(visit):
    steps, page = [None, *show(SAMPLE).steps()], visit(SAMPLE)

    def is_at(number):
        assert said(page) == f"Step {number} costs {steps[number]['cost']}"
        assert said(page, "#so-far") == f"Cost so far {steps[number]['cost_so_far']} of 76"
        assert page.input_value("#slider") == str(number)

    is_at(31)
    assert "12 from server 0 to 1 (1 other)" in said(page, "#step")
    page.keyboard.press("Home")
    assert said(page) == "The start"
    for key, number in ("ArrowRight", 1), ("Shift+ArrowRight", 10), ("PageUp", 7), ("End", 45):
        page.keyboard.press(key)
        is_at(number)
    page.fill("#slider", "20")
    page.keyboard.press("ArrowLeft")  # the slider has the focus, and must not move as well
    is_at(19)
    page.fill("#number", "999")
    page.keyboard.press("Enter")
    is_at(45)
    page.click("#costliest button:nth-child(2)")
    is_at(11)
    page.click("#back")
    is_at(10)


def test_the_page_replays_the_game_as_python_does_in_any_order(visit):
    game = duel(Restless, "planted", 5, 24)
    steps = list(show(game).steps())
    held, expected = [Counter({s: game.k}) for s in range(game.servers)], {}
    for step in steps:
        for move in step["moves"]:
            held[move["source"]].subtract(move["colors"])
            held[move["target"]].update(move["colors"])
        expected[step["step"]] = [+colors for colors in held]
    random.Random(0).shuffle(steps)
    answers = visit(game).evaluate(
        "ts => ts.map(t => [replay.describe(t), replay.holdings(t, [0, 1, 2, 3, 4], new Map())])",
        [step["step"] for step in steps],
    )
    for step, (told, servers) in zip(steps, answers, strict=True):
        assert told["loads"] == step["loads"]
        assert sum(route["size"] for route in told["routes"]) == step["cost"]
        for end in "small", "large":
            assert {**told[end], "colors": dict(told[end]["colors"])} == step[end]
        colors = [
            sum((Counter({c: n * r["count"] for c, n in r["colors"]}) for r in runs), Counter())
            for runs in servers
        ]
        assert colors == expected[step["step"]]
        assert sum(r["count"] for runs in servers for r in runs) == 5 * 24 - step["step"]


def test_a_broken_rule_and_the_piece_that_broke_it_are_shown(visit):
    page = visit(SAMPLES / "trace-v1-broken.jsonl")
    assert "The algorithm broke a rule at step 1" in said(page, "#ending")
    assert said(page, ".over") == "server 1: 2 → 3 (over capacity)"
    box = page.evaluate("boxes.find(box => box.run.size === 2)")
    x, y = box["left"] + box["width"] / 4, box["top"] + box["height"] / 2
    pixel = "([x, y]) => [...board.getContext('2d').getImageData(x, y, 1, 1).data]"
    assert page.evaluate(pixel, [x, y]) == [0xD5, 0x5E, 0x00, 255]  # color 0, away from home
    page.hover("#board", position={"x": x, "y": y})
    assert said(page, "#pointed") == "Server 1: 1 piece of size 2, with 1 of color 0 + 1 of color 1"


def test_a_long_game_on_many_servers(visit, tmp_path):
    servers, k = 1000, 102
    header = {"format": "partlab-trace", "version": 1, "servers": servers, "k": k, "capacity": 103}
    lines = [f'{{"edge": [{v - 1}, {v}]}}' for v in range(servers * k) if v % k > 1]
    lines.append('{"edge": [101898, 91800], "moves": [[101898, 900]]}')
    (path := tmp_path / "long.jsonl").write_text("\n".join([json.dumps(header), *lines]))
    page = visit(path)
    assert said(page) == "Step 100,001 costs 1"
    drawn = "[...new Set(boxes.map(box => box.server))]"
    assert page.evaluate(drawn)[:3] == [900, 999, 0]
    page.evaluate("scroller.scrollTop = 1e9")
    page.evaluate(TWO_FRAMES)
    assert page.evaluate(drawn)[-1] == 998
    page.fill("#slider", "50001")
    assert "(51001, 51002)" in said(page, "#step")


def test_views_in_one_notebook_are_independent_and_names_stay_text(visit, tmp_path):
    name = '</script></pre><!--"><b id=bold>$game &amp;'
    text = SAMPLE.read_text().replace('"greedy"', json.dumps(name))
    (path := tmp_path / "named.jsonl").write_text(text)
    views = show(path, step=5)._repr_html_() + show(SAMPLE, step=20)._repr_html_()
    (tmp_path / "game.html").write_text(f"<meta charset=utf-8>{views}", encoding="utf-8")
    page = visit()
    first, second = (frame.content_frame() for frame in page.query_selector_all("iframe"))
    assert first.inner_text("h1") == f"{name} against doubling"
    assert page.text_content("pre").startswith(name)
    assert page.query_selector("#bold") is first.query_selector("#bold") is None
    first.click("h1")
    page.keyboard.press("ArrowRight")
    assert [frame.input_value("#number") for frame in (first, second)] == ["6", "20"]


def test_a_page_replaces_only_an_older_page(tmp_path):
    for _ in range(2):
        show(SAMPLE, html=tmp_path / "game.html")
    trace = shutil.copy(SAMPLE, tmp_path)
    done = run("show", trace, "--html", trace)
    assert (done.returncode, show(trace).cost) == (2, 76)
    assert "name another file" in done.stderr


def test_a_game_past_the_limit_gets_no_page(tmp_path, monkeypatch):
    monkeypatch.setattr(pages, "MAX_ENTRIES", 50)
    monkeypatch.setattr(pages, "MAX_NOTEBOOK_ENTRIES", 50)
    with pytest.raises(InputError, match="at most 50 steps and moves"):
        show(SAMPLE, html=tmp_path / "game.html")
    view = show(SAMPLE)._repr_html_()
    assert "<iframe" not in view
    assert "step 31: edge (38, 47) costs 22" in view
