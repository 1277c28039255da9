"""Makes the manual's pictures, by going through a season on invented data.

python -m tests.web.pictures            writes them to docs/images
python -m tests.web.pictures FOLDER     also writes every view there, as on a desktop and on a phone
"""

import contextlib
import io
import sys
import tempfile
from pathlib import Path

from PIL import Image

from tests.servers import Site
from tests.support import ROOT, finished
from tests.web import browser
from tests.web.browser import DESKTOP, PHONE, User, launched
from tests.web.story import STOCK, Season

COLOURS = 256
MANUAL = {
    "stock": ("workbench", 815),
    "file": ("file", 1440),
    "checks": ("checks", 1170),
    "comparison": ("comparison", 1000),
    "method": ("method", 585),
    "update": ("inseason", 1060),
    "scorecard": ("scorecard", 1100),
}
"""For each view in the manual, its file's name and how many pixels of its height are kept."""
EARLIER_YEARS = range(2019, 2026)


def issue_earlier_years(api):
    """A scorecard of one year shows little. It counts only what was issued before its run was stored."""
    returns = f"{STOCK}/series/returns"
    rows = api.get(returns).json()["observations"]
    for year in EARLIER_YEARS:
        api.put(
            returns, json={"observations": [row for row in rows if row["year"] < year]}
        ).raise_for_status()
        job = finished(api, {"stock": "otter-creek", "year": year})
        api.put(f"{STOCK}/issued/{year}", json={"forecast": job["id"]}).raise_for_status()
    api.put(returns, json={"observations": rows}).raise_for_status()


def save(user, path, viewport, height=None):
    page, before = user.page, user.page.viewport_size
    page.set_viewport_size(viewport)
    page.mouse.move(0, 0)
    page.wait_for_timeout(500)  # for the charts to be drawn at the new width
    picture = Image.open(io.BytesIO(page.screenshot(full_page=True))).convert("RGB")
    picture = picture.crop((0, 0, picture.width, min(picture.height, height or picture.height)))
    picture.quantize(COLOURS, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE).save(path, optimize=True)
    page.set_viewport_size(before)


def main(every_view_in=None):
    browser.PATIENCE_MILLISECONDS *= 5  # the comparison runs every model
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.closing(Site(Path(folder))) as site,
        launched() as started,
    ):
        api = site.serve()
        user = User(started, f"{api.base_url}/")

        def look(view):
            if view == "scorecard":
                issue_earlier_years(api)
                user.page.reload()
                user.sees("Average miss")
            if view in MANUAL:
                name, height = MANUAL[view]
                save(user, ROOT / "docs" / "images" / f"{name}.png", DESKTOP, height)
            if every_view_in:
                save(user, Path(every_view_in, f"{view}-desktop.png"), DESKTOP)
                save(user, Path(every_view_in, f"{view}-phone.png"), PHONE)

        user.open()
        Season(user, api, Path(folder), look, every_model=True).run()


if __name__ == "__main__":
    main(*sys.argv[1:])
