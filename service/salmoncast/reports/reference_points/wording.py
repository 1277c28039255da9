"""The sentences and cells that the memo and the terminal share."""

from collections.abc import Sequence

from salmoncast.forecasting.reference_points.result import PosteriorSummary, ReferencePointResult
from salmoncast.reports.words.numbers import Quantity, exact, level, percent, years_between

FISH = Quantity("escapement")
POINTS = {
    "s_msy": ("Smsy", "spawners that give the largest sustained yield"),
    "u_msy": ("Umsy", "harvest rate at that yield"),
    "s_max": ("Smax", "spawners that give the most recruits"),
    "s_eq": ("Seq", "spawners at which an unfished stock settles"),
    "s_gen": ("Sgen", "spawners that reach Smsy in one unfished generation"),
    "msy": ("MSY", "the largest sustained yield"),
}
MODELS = {"brood_table": "brood-table model", "state_space": "state-space model"}
UNSUPPORTED = "These numbers cannot be relied on. See the warnings."
INFORMS = "This informs the stock's escapement goal, and does not change it."
MAIN_LEVEL = 0.8


def headline(name: str, result: ReferencePointResult) -> str:
    s_msy, u_msy = result.points.s_msy, result.points.u_msy
    if not s_msy.median:
        return f"{name}: the stock probably does not replace itself, so it has no sustained yield."
    main = min(s_msy.intervals, key=lambda one: abs(one.level - MAIN_LEVEL), default=None)
    reach = f" ({level(main.level)} range {FISH.size(main.lower)} to {FISH.size(main.upper)})" if main else ""
    return (
        f"{name}: the largest sustained yield comes from about {FISH.size(s_msy.median)} spawners{reach}, at "
        f"a harvest rate of {u_msy.median:.0%}."
    )


def basis(result: ReferencePointResult) -> str:
    """What the numbers rest on, to stand beside them."""
    broods = years_between([brood.year for brood in result.broods if brood.observed], "brood")
    recruits = "mean recruits, with" if result.bias_correction else "median recruits, without"
    return (
        f"The {MODELS[result.model]} fitted a Ricker curve to {broods}. The points are posterior medians, "
        f"and are those of the {recruits} the bias correction."
    )


def point_rows(result: ReferencePointResult, levels: Sequence[float]) -> list[list[str]]:
    """A name, a median and a range at each level."""
    return [
        [title, *_cells(name, getattr(result.points, name), levels)] for name, (title, _) in POINTS.items()
    ]


def goal_sentences(result: ReferencePointResult) -> list[str]:
    """The strictest profile at each end of the goal."""
    strictest = max(profile.share for profile in result.profiles)
    ends = [odds for odds in result.goal_odds if odds.share == strictest]
    return [
        f"At {'the goal' if len(ends) == 1 else f'the {odds.end} goal'} of {exact(odds.spawners)} spawners, "
        f"the chance of at least {level(odds.share)} of the largest yield is {percent(odds.optimal_yield)}, "
        f"and the chance of overfishing is {percent(odds.overfishing)}."
        for odds in ends
    ]


def _cells(name: str, point: PosteriorSummary, levels: Sequence[float]) -> list[str]:
    shown = "{:.0%}".format if name == "u_msy" else FISH.cell
    spans = {one.level: f"{shown(one.lower)} to {shown(one.upper)}" for one in point.intervals}
    return [shown(point.median), *(spans[one] for one in levels)]
