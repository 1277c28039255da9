"""The memo of a fit of reference points."""

from salmoncast.domain.results.result import Interval
from salmoncast.domain.wording.words import capital, listed, year_spans
from salmoncast.forecasting.reference_points import ReferencePointOptions, ReferencePointResult
from salmoncast.reports.memos.common import (
    Alerts,
    Plots,
    figure,
    note,
    paragraphs,
    provenance,
    range_headings,
    section,
    shown_levels,
)
from salmoncast.reports.outline import Block, Bullets, Outline, Paragraph, Table
from salmoncast.reports.reference_points import wording
from salmoncast.reports.subject import Stamp
from salmoncast.reports.words import terms
from salmoncast.reports.words.numbers import ages_in_words, exact, level, percent, significant

_PARAMETERS = {
    "log_alpha": "Productivity (ln alpha)",
    "beta": "Density dependence (beta)",
    "s_max": "Smax",
    "sigma": "Scatter between broods (sigma)",
    "phi": "Carry-over between broods (phi)",
}
_RECRUITS = {
    "stored": "Each brood's spawners and stored recruits are taken as exact.",
    "summed": "Each brood's spawners and summed returns are taken as exact.",
    "estimated": "The true spawners, harvests and ages are estimated along with the curve, from the counts "
    "and their errors, after Fleischman, Catalano, Clark and Bernard (2013).",
}
_PROFILES = (
    "Each line gives the odds if the stock were held at that escapement year after year. Overfishing is a "
    "yield below that share of the largest, for want of spawners."
)
_RESIDUALS = "A run of broods on one side of zero is a spell of high or low productivity."


def outline(
    name: str, result: ReferencePointResult, stamp: Stamp, plots: Plots, brief: bool = False
) -> Outline:
    """`brief` stops after the curve and the profiles."""
    alerts = Alerts([notice.plain for notice in result.notices], result.checks)
    blocks: list[Block] = [
        *([] if result.supported else [Bullets([wording.UNSUPPORTED], alert=True)]),
        Paragraph(wording.headline(name, result), "lead"),
        *paragraphs(f"{wording.basis(result)} {wording.INFORMS}"),
        *_points(result),
        *alerts.first(),
        *section("The curve", figure(plots, "curve")),
        *section("Yield and overfishing", [*_goal(result), *figure(plots, "profiles", _PROFILES)]),
    ]
    if not brief:
        blocks += [
            *section("Residuals", figure(plots, "residuals", _RESIDUALS)),
            *section("Method", [*paragraphs(_method(result)), _parameters(result)]),
            *section("Priors", _priors(result)),
            *section("Diagnostics", [_diagnostics(result)]),
        ]
    blocks += [*alerts.rest(), *([] if brief else provenance(result.provenance))]
    return Outline(f"{name}: reference points", stamp.byline, blocks)


def _levels(result: ReferencePointResult) -> list[float]:
    return shown_levels([Interval(**dict(one)) for one in result.points.s_msy.intervals])


def _points(result: ReferencePointResult) -> list[Block]:
    levels = _levels(result)
    return [
        Table(
            "The reference points. Sizes are in fish.",
            ["Point", "Median", *range_headings(levels)],
            wording.point_rows(result, levels),
        ),
        note(" ".join(f"{title}: {meaning}." for title, meaning in wording.POINTS.values())),
    ]


def _goal(result: ReferencePointResult) -> list[Block]:
    if not result.escapement_goal:
        return paragraphs("The stock has no escapement goal to set beside these.")
    rows = [
        [
            f"{capital(odds.end)} goal, {exact(odds.spawners)}",
            level(odds.share),
            percent(odds.optimal_yield),
            percent(odds.overfishing),
        ]
        for odds in result.goal_odds
    ]
    headings = ["Spawners", "Share of the largest yield", "Chance of that yield", "Chance of overfishing"]
    return [
        *paragraphs(" ".join(wording.goal_sentences(result))),
        Table("At the present goal.", headings, rows),
    ]


def _method(result: ReferencePointResult) -> str:
    options = ReferencePointOptions.model_validate(result.provenance.model)
    said = [
        "The curve is ln(recruits) = ln(spawners) + ln alpha - beta x spawners + e.",
        "Part of each brood's e carries over to the next."
        if options.ar1
        else "Each brood's e is independent.",
        _RECRUITS[result.recruits],
        f"The spawners of the observed broods have a contrast of {result.contrast:,.1f}, most over fewest.",
    ]
    if options.model == "state_space":
        said.append(f"Each year's ages count as a sample of {exact(options.age_sample_size)} fish.")
    if options.ages:
        said.append(f"The recruits are of {ages_in_words(options.ages)}.")
    if options.return_age:
        said.append(f"Every fish is taken to return at age {options.return_age}.")
    left_out = [
        options.first_brood and f"those before {options.first_brood}",
        options.last_brood and f"those after {options.last_brood}",
        options.line and f"those of {'even' if options.line == 'odd' else 'odd'} years",
        year_spans(options.exclude_broods),
    ]
    if named := [text for text in left_out if text]:
        said.append(f"Broods left out by choice: {listed(named)}.")
    if options.exclude_years:
        said.append(f"The returns and harvest of {year_spans(options.exclude_years)} were not used.")
    return " ".join(said)


def _parameters(result: ReferencePointResult) -> Table:
    levels = _levels(result)
    rows = []
    for parameter in result.parameters:
        shown = "{:.2e}".format if parameter.name == "beta" else "{:.2f}".format
        spans = {one.level: f"{shown(one.lower)} to {shown(one.upper)}" for one in parameter.intervals}
        rows.append([_PARAMETERS[parameter.name], shown(parameter.median), *(spans[one] for one in levels)])
    return Table("The curve's parameters.", ["Parameter", "Median", *range_headings(levels)], rows)


def _priors(result: ReferencePointResult) -> list[Block]:
    rows = [
        [_PARAMETERS[prior.parameter], prior.distribution, f"{prior.width_kept:.0%}", f"{prior.pull:.2f}"]
        for prior in result.priors
    ]
    caption = (
        "Width kept is the posterior's SD over the prior's: near 100%, the data have added little. Pull is "
        "how far the estimate would move if the prior counted twice, in posterior SDs."
    )
    others = (
        "The mean ages at return have a flat Dirichlet prior. The mean harvest rate is uniform, and so is "
        "the spread of ages between broods and of rates between years."
    )
    return [
        Table(caption, ["Parameter", "Prior", "Width kept", "Pull"], rows, 2),
        *paragraphs(others if result.model == "state_space" else None),
    ]


def _diagnostics(result: ReferencePointResult) -> Table:
    rows = [
        [terms.diagnostic(name), _diagnostic(name, value)]
        for name, value in result.diagnostics.items()
        if value is not None
    ]
    return Table("Checks of the sampler. The sample sizes are those of Smsy.", ["Check", "Value"], rows)


def _diagnostic(name: str, value: float) -> str:
    return (
        f"{value:,}" if isinstance(value, int) else f"{value:.3f}" if name == "r_hat" else significant(value)
    )
