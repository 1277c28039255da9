"""A forecast's harvest rule, on the first page of its memo and in the details."""

from salmoncast.reports.memos.common import Plots, figure, paragraphs, section
from salmoncast.reports.outline import Block, Table
from salmoncast.reports.rule import wording
from salmoncast.reports.subject import Subject
from salmoncast.reports.words.numbers import exact, percent


def rule_up_front(subject: Subject) -> list[Block]:
    rule = subject.result.rule
    return section("The allowed catch", paragraphs(" ".join(wording.rule_sentences(rule))) if rule else [])


def rule_in_detail(subject: Subject, plots: Plots) -> list[Block]:
    if not (rule := subject.result.rule):
        return []
    tiers = [
        [tier.name, wording.tier_terms(tier), exact(tier.start), percent(tier.probability)]
        for tier in rule.tiers
    ]
    rows = wording.allowances(rule)
    caption = "What the rule would allow if the run were known, in fish. The escapement is before any losses."
    blocks = [
        *figure(plots, "rule", "The shading shows how likely each run is."),
        Table("The rule's tiers.", ["Tier", "Rule", "From a run of", "Chance"], tiers, 2),
        Table(
            caption,
            wording.HEADINGS,
            [wording.cells(*row) for row in rows],
            2,
            [place for place, (_, at) in enumerate(rows) if at is rule.at_point],
        ),
    ]
    return section("The harvest rule", blocks)
