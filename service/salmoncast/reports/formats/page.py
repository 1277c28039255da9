"""An outline as HTML that needs no other file."""

import re
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from salmoncast.reports.outline import Figure, Outline


def to_page(outline: Outline) -> str:
    return _environment().get_template("page.html").render(outline=outline)


def to_fragment(outline: Outline) -> str:
    """For a notebook: its styles touch nothing around it."""
    return _environment().get_template("memo.html").render(outline=outline)


def _inline(figure: Figure) -> Markup:
    """Matplotlib has escaped the text. Ids get the plot's name, since a page holds several."""
    svg = figure.plot.image("svg").decode()
    svg = re.sub(r' xmlns(:\w+)?="[^"]*"', "", svg[svg.index("<svg") :], count=2)
    # Matplotlib's one style rule is for `*`, and would reach the whole page.
    svg = re.sub(r"<style.*?</style>", "", svg, count=1, flags=re.S)

    def own_ids(tag: re.Match[str]) -> str:
        return re.sub(r'( id="|href="#|url\(#)', rf"\1{figure.name}-", tag[0])

    return Markup(re.sub("<[^>]+>", own_ids, svg))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("salmoncast.reports.formats"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"inline": _inline, "kind": lambda block: type(block).__name__}
    return environment
