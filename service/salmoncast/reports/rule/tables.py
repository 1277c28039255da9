"""A forecast's harvest rule as tables, for the terminal and for spreadsheets."""

from typing import Any

from salmoncast.domain.results.rule_result import RuleResult
from salmoncast.reports.formats.columns import aligned
from salmoncast.reports.rule import wording


def rule_lines(rule: RuleResult) -> list[str]:
    return aligned(wording.HEADINGS, (wording.cells(*row) for row in wording.allowances(rule)), left=2)


def rule_tables(rule: RuleResult | None) -> dict[str, list[dict[str, Any]]]:
    if rule is None:
        return {}
    once = rule.model_dump(exclude={"at_point", "at_quantiles", "at", "tiers"})
    return {
        "rule": [rule.at_point.model_dump() | once | {"ages": " ".join(rule.ages or ()) or None}],
        "rule_catches": [{"p": None} | one.model_dump() for one in (*rule.at_quantiles, *rule.at)],
        "rule_tiers": [tier.model_dump() for tier in rule.tiers],
    }
