"""A forecaster's season in the workbench, job by job. What the page shows is checked against the API."""

import re

import docx
from playwright.sync_api import expect

from tests.web import files
from tests.web.browser import DESKTOP, PHONE
from tests.web.files import FINAL_RUN, RETURNS, SLIP_AGE, SLIP_YEAR, YEAR

STOCK, REGION = "/v1/stocks/otter-creek", "Gull Sound"
OFFSET = "Years after (+) or before (\u2212)"


def three_figures(value):
    return f"{float(f'{value:.3g}'):,.0f}"


def spoken(value):
    rounded = float(f"{value:.3g}")
    return f"{rounded / 1e6:g} million" if rounded >= 1e6 else three_figures(value)


class Season:
    """`look(name)` is called at each view, once it has settled."""

    def __init__(self, user, api, folder, look, every_model=False):
        self.every_model = every_model
        self.user, self.page, self.api, self.folder, self._look = user, user.page, api, folder, look

    def run(self):
        self.add_files()
        self.mend_the_data()
        self.set_the_stock()
        self.compare_and_settle()
        self.forecast_with_a_covariate()
        self.plan_a_catch()
        self.issue()
        self.update_in_season()
        self.total_the_region()
        self.see_the_scorecard()

    def look(self, name):
        self.user.settle()
        self._look(name)

    def get(self, path, **query):
        return self.api.get(path, params=query).raise_for_status().json()

    def stored(self, year, age):
        rows = self.get(f"{STOCK}/series/returns")["observations"]
        return next((row for row in rows if (row["year"], row["age"]) == (year, age)), None)

    def job_on_show(self, path):
        """The finished job whose id is in the address, and whose number heads the page."""
        self.page.wait_for_url(re.compile(r"#/\w+/[0-9a-f-]{36}"))
        expect(self.user.card("The settings behind it").or_(self.user.card("By stock"))).to_be_visible()
        job = self.get(f"/v1/{path}/{re.search('[0-9a-f-]{36}', self.page.url)[0]}", wait=120)
        assert job["status"] == "succeeded", job["error"]
        if "point" in job["result"]:
            expect(self.user.main.locator(".headline strong").first).to_have_text(
                spoken(job["result"]["point"])
            )
        return job

    def store(self, card):
        self.user.press("Store it", card)
        expect(card).to_contain_text("Stored in")

    def add_files(self):
        user = self.user
        user.sees("There are no stocks yet")
        self.look("welcome")
        user.follow("Choose a file")
        user.add_files(
            files.brood_table(self.folder), files.neighbours(self.folder), files.sea_temperature(self.folder)
        )
        brood, several, covariate = (
            user.card(name) for name in ("Otter Creek.xlsx", "neighbours.csv", "sst.csv")
        )
        expect(brood).to_contain_text("Are its years brood years or return years?")
        self.look("questions")

        user.press("All of them, each as a stock", several)
        user.choose("Species", "Sockeye", several)
        user.fill("Region", REGION, several)
        expect(several).to_contain_text("What will change in 2 stocks")
        user.pick("A shared covariate", "A new stock", covariate)
        expect(covariate).to_contain_text("1978 to 2025")
        user.press("Brood years", brood)
        expect(brood).to_contain_text("may be wrong")
        self.look("file")
        assert self.get("/v1/stocks")["items"] == self.get("/v1/covariates")["items"] == []

        for card in (several, covariate, brood):
            self.store(card)
        assert self.stored(2025, "1.3")["value"] == RETURNS[2025, "1.3"]
        user.follow("Otter Creek", brood)
        user.sees("Revisions")
        user.follow("Add files")
        user.add_files(files.escapements(self.folder))
        self.store(user.card("escapement.csv"))
        assert [one["name"] for one in self.get(f"{STOCK}/series")["items"]] == ["returns", "spawners"]

    def mend_the_data(self):
        user, true = self.user, RETURNS[SLIP_YEAR, SLIP_AGE]
        user.tab("Data")
        flagged = self.page.get_by_role("gridcell", name="flagged")
        expect(flagged).to_have_count(1)
        expect(flagged).to_contain_text(f"{100 * true:,}")
        self.look("checks")

        user.pick("Brood year", "Return year")
        expect(self.page.get_by_role("row", name="flagged").get_by_role("rowheader")).to_have_text(
            str(SLIP_YEAR - 4)
        )
        user.press(f"It is right: returns, {SLIP_YEAR}, age {SLIP_AGE}")
        cell = self.page.get_by_role("gridcell", name="confirmed")
        expect(cell).to_have_count(1)
        assert self.get(f"{STOCK}/checks")["items"] == []

        self.open_cell(cell, "ArrowDown", "ArrowDown", "ArrowRight")
        user.fill("Value", "lots")
        user.press("Save")
        expect(user.field("Value")).to_have_accessible_description(re.compile("Write a number"))
        self.look("cell")
        user.fill("Value", f"{true:,}")
        user.press("Save")
        expect(cell).to_have_count(0)
        assert self.stored(SLIP_YEAR, SLIP_AGE)["value"] == true

        oldest = self.page.get_by_role("gridcell", name=f"{RETURNS[1989, '1.1']:,}", exact=True)
        self.open_cell(oldest, *["PageDown"] * 4, "Home")
        user.press("Blank it")
        expect(oldest).to_have_count(0)
        assert self.stored(1989, "1.1") is None

        user.follow("Revision 4")
        expect(self.page.get_by_role("gridcell", name=f"changed from {100 * true:,}")).to_contain_text(
            f"{true:,}"
        )
        self.look("revision")

    def open_cell(self, cell, *moves):
        """By keyboard, `moves` lead to it from the grid's current cell."""
        if not self.user.keyboard:
            return cell.click()
        self.user.reach(self.page.locator("td[tabindex='0']"))
        for key in moves:
            self.page.keyboard.press(key)
        expect(cell).to_be_focused()
        return self.page.keyboard.press("Enter")

    def set_the_stock(self):
        user = self.user
        user.tab("Settings")
        user.choose("Species", "Sockeye")
        user.fill("Region", REGION)
        user.choose("What its returns count", "The terminal run: what reaches the river")
        user.fill("Lower escapement goal", "300,000")
        user.fill("Upper escapement goal", "600 000")
        user.press("Add a target")
        user.fill("Name of target 1", "Open the fishery")
        user.fill("Size of target 1", "750000")
        user.press("Save the settings")
        user.sees("The settings are saved.")
        self.look("settings")
        assert (
            self.get(STOCK).items()
            >= {"species": "sockeye", "region": REGION, "measure": "terminal_run"}.items()
        )
        assert (
            self.get(f"{STOCK}/targets").items()
            >= {
                "targets": [{"name": "Open the fishery", "threshold": 750_000}],
                "escapement_goal": {"lower": 300_000, "upper": 600_000},
                "ages": None,
            }.items()
        )
        user.choose("What its returns count", "The run: catch plus escapement")
        user.press("Save the settings")
        user.sees("Measure: run")

    def compare_and_settle(self):
        user = self.user
        user.tab("Compare")
        user.fill("First year of data", "1995")
        if not self.every_model:
            user.pick("Models that I choose", "Every model that the data allows")
            user.choose("Model 2", "Power sibling regression")
        self.look("compare")
        user.press("Compare models")
        compared = self.job_on_show("comparisons")["result"]["models"]
        rows = self.page.get_by_role("table", name="Models compared").get_by_role("row")
        expect(rows).to_have_count(len(compared) + 1)
        expect(rows.nth(1)).to_contain_text(three_figures(compared[0]["forecast"]["point"]))
        self.look("comparison")

        user.press("Save as method: Power sibling regression")
        expect(user.card("This stock's method")).to_contain_text("Power sibling regression")
        self.look("method")
        method = self.get(f"{STOCK}/method")
        assert (method["model"]["name"], method["first_year"]) == ("sibling_power", 1995)

    def forecast_with_a_covariate(self):
        user = self.user
        user.tab("Forecast")
        expect(user.field("Model")).to_have_value("sibling_power")
        user.choose("Model", "Spawner-recruit curve")
        user.press("Add a covariate")
        user.choose("Series", "SST (shared)")
        user.choose("Counted from", "first ocean year")
        user.fill(OFFSET, "99")
        user.press("Run the forecast")
        expect(user.field(OFFSET)).to_be_focused()
        expect(user.field(OFFSET)).to_have_accessible_description(re.compile("Must be at most 10"))
        self.look("form")

        user.fill(OFFSET, "0")
        user.press("Run the forecast")
        self.forecast = self.job_on_show("forecasts")
        model = self.forecast["request"]["model"]
        assert (model["name"], self.forecast["request"]["first_year"]) == ("spawner_recruit", 1995)
        assert [(one["series"], one["timing"]) for one in model["covariates"]] == [
            ("sst", "first_ocean_year")
        ]

    def plan_a_catch(self):
        user, odds = self.user, self.user.card("Plan a catch").locator(".headline strong")

        def expected(catch):
            risk = self.get(f"/v1/forecasts/{self.forecast['id']}/harvest-risk", catch=catch)
            return f"{risk['outlooks'][0]['meets_goal']:.0%}"

        user.fill("Planned catch", "500,000")
        expect(odds).to_have_text(expected(500_000))
        slider = user.field("Move the planned catch")
        user.reach(slider)
        slider.press("PageUp")
        moved = int(slider.input_value())
        assert expected(moved) < expected(500_000)
        expect(odds).to_have_text(expected(moved))

        self.page.wait_for_url(re.compile(f"catch={moved:,}".replace(",", "%2C")))
        self.page.reload()
        expect(odds).to_have_text(expected(moved))
        self.look("forecast")

    def issue(self):
        user = self.user
        user.press("Issue this forecast")
        user.fill("Note", "Approved in March")
        self.look("issue")
        user.press("Issue it")
        user.sees("Issued on")
        memo = user.download("Word memo")
        assert memo.suggested_filename == f"otter-creek-{YEAR}.docx"
        assert "Otter Creek" in " ".join(
            paragraph.text for paragraph in docx.Document(memo.path()).paragraphs
        )
        user.tab("Overview")
        user.sees(f"{spoken(self.forecast['result']['point'])} for {YEAR}")
        user.sees("No current forecast")  # the issued one is not by the stock's method
        user.press("Forecast by its own method")
        current = self.job_on_show("forecasts")["result"]["point"]
        user.tab("Overview")
        expect(user.card("Current forecast")).to_contain_text(spoken(current))
        user.sees("All forecasts")
        self.look("stock")

    def update_in_season(self):
        user = self.user
        user.tab("In season")
        user.follow("Add files")
        user.add_files(files.weir_counts(self.folder))
        self.store(user.card("weir counts.csv"))
        self.page.set_viewport_size(PHONE)
        user.tab("In season")
        user.fill("Date", f"{YEAR}-07-06")
        user.fill("Count", "21,480")
        self.look("count")
        assert not user.scrolls_sideways()
        user.press("Save and update the forecast")
        user.follow("Plan a catch, or issue it")
        update = self.job_on_show("forecasts")
        counted = 21_480 + sum(row.value for row in files.OTTER["weir"] if row.year == YEAR)
        expect(user.main.locator("dt:text('Counted by Jul 6') + dd")).to_have_text(f"{counted:,.0f}")
        assert update["request"]["model"]["prior"]["name"] == "sibling_power"
        expect(user.card("The run's timing").get_by_role("img")).to_be_visible()
        self.look("update")
        assert not user.scrolls_sideways()
        self.page.set_viewport_size(DESKTOP)

    def total_the_region(self):
        user = self.user
        user.follow(REGION)
        user.press("Total the region")
        stocks = self.job_on_show("regional-forecasts")["result"]["stocks"]
        assert [one["stock"] for one in stocks] == ["alder-river", "heron-lake", "otter-creek"]
        expect(self.page.get_by_role("row", name="Otter Creek")).to_contain_text("Power sibling regression")
        user.press("Issue this forecast")
        user.press("Issue it")
        user.sees("Issued on")
        self.look("total")
        self.page.go_back()
        expect(user.card("Scorecard")).to_contain_text("Not yet counted")
        self.look("region")
        user.press("Forecast each stock")
        expect(self.page.get_by_role("cell", name="Done")).to_have_count(len(stocks))
        self.look("batch")

    def see_the_scorecard(self):
        user = self.user
        user.follow("Stocks")
        expect(self.page.get_by_role("row", name="Otter Creek")).to_contain_text(f"Another issued for {YEAR}")
        self.look("stocks")
        user.fill("Search", "otter")
        expect(self.page.get_by_role("rowheader")).to_have_count(1)
        user.follow("Otter Creek")
        user.tab("Data")
        user.follow("Add files")
        user.add_files(files.final_run(self.folder))
        self.store(user.card("final run.csv"))
        user.tab("Scorecard")
        point, observed = self.forecast["result"]["point"], sum(FINAL_RUN.values())
        row = user.card("Scorecard").get_by_role("row", name="Approved in March")
        for text in (three_figures(point), f"{observed:,}", f"{abs(point / observed - 1):.0%}"):
            expect(row).to_contain_text(text)
        self.look("scorecard")
