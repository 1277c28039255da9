import re

import yaml

from tests.support import ROOT

PAGE = (ROOT / "docs/monitoring.md").read_text(encoding="utf-8")


def test_the_manual_lists_every_metric_and_its_rules_use_no_other(new_site):
    api = new_site(workers=0).serve()
    api.get("/healthz")
    served = set(re.findall(r"^# TYPE (salmoncast_\w+(?<!_created)) ", api.get("/metrics").text, re.M))
    assert served == set(re.findall(r"`(salmoncast_\w+)`", PAGE))
    (group,) = yaml.safe_load(re.search(r"```yaml alerts\n(.*?)```", PAGE, re.S)[1])["groups"]
    used = {name for rule in group["rules"] for name in re.findall(r"salmoncast_\w+", rule["expr"])}
    assert {"salmoncast_last_sync_timestamp_seconds", "salmoncast_failed_refreshes"} <= used <= served
