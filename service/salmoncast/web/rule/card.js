// What a stock's harvest rule allows at a forecast, and the risk of fishing to it.

import { ShareBar } from "../charts/bars.js";
import { agesText, chance, exact, level, size, spoken, whole } from "../lib/format.js";
import { html } from "../lib/view.js";
import { Card, Facts } from "../ui/layout.js";
import { Plot } from "../ui/plot.js";
import { aside, Table, unseen } from "../ui/table.js";

const SHOWN_QUANTILES = [0.1, 0.25, 0.75, 0.9];
const rate = (share) => `${(100 * share).toFixed(1)}%`;
const fish = (value) => size(value, "run");

function Allowances({ rule }) {
  const quantiles = rule.at_quantiles.filter(({ p }) => SHOWN_QUANTILES.includes(p));
  const forecast = [
    { ...rule.at_point, label: "The forecast" },
    ...quantiles.map((row) => ({ ...row, label: `${level(row.p)} chance of less` })),
  ].sort((a, b) => a.run - b.run);
  const count = (key) => (row) => (row.label ? fish : whole)(row[key]);
  const columns = [
    { title: "If the run is", cell: (row) => html`${count("run")(row)}${aside(row.label)}` },
    { title: "Tier", cell: (row) => row.tier },
    { title: "Allowed catch", numeric: true, cell: count("catch") },
    { title: "Harvest rate", numeric: true, minor: true, cell: (row) => rate(row.harvest_rate) },
    { title: "Escapement", numeric: true, minor: true, cell: count("escapement") },
  ];
  return html`<${Table} label="Allowed catches" columns=${columns} rows=${[...forecast, ...rule.at]} />`;
}

function Tiers({ rule }) {
  const columns = [
    { title: "Tier", cell: (tier) => tier.name },
    { title: "From a run of", numeric: true, cell: (tier) => exact(tier.from) },
    { title: "Chance", numeric: true, cell: (tier) => chance(tier.probability) },
    { title: unseen("Chance, drawn"), minor: true, cell: (tier) => html`<${ShareBar} share=${tier.probability} />` },
  ];
  return html`<${Table} label="The odds of each tier" columns=${columns} rows=${rule.tiers} />`;
}

function Risk({ rule }) {
  if (rule.risk === null)
    return html`<p class="about">The stock had no escapement goal, so no risk of missing one is given.</p>`;
  const facts = [
    ["Left to catch", rule.catch_left === null ? null : fish(rule.catch_left)],
    [`Risk of fewer than ${exact(rule.goal)} spawners`, chance(rule.risk)],
    [`The same with no ${rule.catch_left === null ? "" : "further "}catch`, chance(rule.risk_without_catch)],
    ["Error in the catch", rule.catch_cv ? level(rule.catch_cv) : "None assumed"],
    ["Losses on the way", rule.loss_rate ? level(rule.loss_rate) : "None assumed"],
  ];
  return html`
    <${Facts} items=${facts} />
    <p class="about">The risk is that of taking ${rule.catch_left === null ? "this catch" : "what is left"}, whatever the run proves to be.</p>
  `;
}

export function RuleCard({ job, address }) {
  const { rule } = job.result;
  if (!rule) return null;
  const allowed = rule.at_point;
  const whose = rule.ages ? `, for ${agesText(rule.ages)}` : "";
  const when = job.result.inseason ? " It is for the whole season, with what is caught already." : "";
  return html`
    <${Card} title="The allowed catch" about="By the stock's harvest rule${whose}.${when}">
      <div class="headline">
        <p class="number"><strong>${spoken(allowed.catch, "run")}</strong> fish</p>
        <p>${rate(allowed.harvest_rate)} of the forecast run, in the tier “${allowed.tier}”</p>
      </div>
      <${Risk} rule=${rule} />
      <${Plot}
        address=${address}
        name="rule"
        description="The allowed catch and the escapement at each run, over the odds of that run"
      />
      <${Allowances} rule=${rule} />
      ${rule.tiers.length > 1 && html`<${Tiers} rule=${rule} />`}
    <//>
  `;
}
