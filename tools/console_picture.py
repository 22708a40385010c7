"""Make docs/console.png from the default market: python -m tools.console_picture"""

import shutil
import tempfile
from decimal import Decimal

from playwright.sync_api import expect, sync_playwright

from tests.support.control import market_of
from tests.support.servers import Server, intermarket

CENT = Decimal("0.01")


def depth(bid, ask):
    for step in range(1, 9):
        yield f"buy B{step} BETA {100 * (9 + step * 7 % 17)} XYZ {bid - step * CENT}"
        yield f"sell S{step} GAMMA {100 * (6 + step * 5 % 19)} XYZ {ask + step * CENT}"


def stage(server, page):
    market = market_of(server)
    page.goto(f"http://127.0.0.1:{server.http_port}/")
    market.script("speed 15\nwait 5m\nspeed 1")
    nbbo = market.get("/nbbo/XYZ")
    market.script("\n".join(depth(Decimal(nbbo["bid"]), Decimal(nbbo["ask"]))))
    for order in ("sell 300 XYZ market", "buy 200 ACME market", "buy 500 BOLT 45 gtc"):
        intermarket("send", *order.split(), "--member", "ALPHA", "--fix-port", server.fix_port)
    home, *away = market.get("/nbbo/XYZ")["quotes"]
    limit = Decimal(home["ask"]) + CENT
    qty = home["ask-qty"] + 300 + sum(each["ask-qty"] for each in away if Decimal(each["ask"]) < limit)
    page.get_by_label("Quantity").fill(str(qty))
    page.locator("[name=price]").fill(str(limit))
    page.keyboard.press("Enter")
    expect(page.locator("#detail")).to_contain_text("exception", timeout=60_000)
    series = market.get("/symbols?prefix=BOLT3")[2]["symbol"]
    market.script(f"wait 4s\nbuy C1 DELTA 10 {series} market customer")
    page.locator("#auctions li").wait_for()


def main():
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, sync_playwright() as driver:
        browser = driver.chromium.launch(
            executable_path=shutil.which("chromium"),
            args=["--disable-background-networking", "--disable-component-update", "--disable-sync"],
        )
        page = browser.new_page(viewport={"width": 1440, "height": 860}, device_scale_factor=1.5)
        stage(server, page)
        page.screenshot(path="docs/console.png")


if __name__ == "__main__":
    main()
