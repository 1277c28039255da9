// The tables of a forecast's page, which a total's page shares.

import { RangeBar, ShareBar } from "../charts/bars.js";
import { get } from "../lib/api.js";
import {
  agesText,
  capital,
  chance,
  exact,
  figure,
  level,
  mainInterval,
  NOTHING,
  percent,
  range,
  size,
  words,
} from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { Card, Facts, Fold } from "../ui/layout.js";
import { Loaded, Sentences } from "../ui/notices.js";
import { plotSource } from "../ui/plot.js";
import { aside, Table, unseen } from "../ui/table.js";

const PUBLISHED_QUANTILES = [0.1, 0.25, 0.5, 0.75, 0.9];

/** Columns for rows that have a `point` and `intervals`. */
export function estimateColumns(rows, measure, estimate = (row) => row) {
  const interval = (row) => mainInterval(estimate(row).intervals);
  const points = rows.map((row) => estimate(row).point);
  // One wild interval must not squeeze the others to nothing.
  const most =
    Math.min(
      Math.max(...rows.map((row, at) => interval(row)?.upper ?? points[at])),
      3 * Math.max(...points),
    ) || 1;
  const measureOf = (row) => estimate(row).measure ?? measure;
  return [
    {
      title: "Forecast",
      numeric: true,
      cell: (row) => html`
        <b>${size(estimate(row).point, measureOf(row))}</b>
        <span class="aside on-phone">${range(interval(row), measureOf(row))}</span>
      `,
    },
    interval(rows[0]) && {
      title: `${level(interval(rows[0]).level)} range`,
      numeric: true,
      minor: true,
      cell: (row) => range(interval(row), measureOf(row)),
    },
    {
      title: unseen("Picture of the range"),
      minor: true,
      cell: (row) => html`
        <${RangeBar} point=${estimate(row).point} interval=${interval(row)} most=${most} />
      `,
    },
  ];
}

export function Percentiles({ result: { quantiles, measure } }) {
  const shown = quantiles.filter(({ p }) => PUBLISHED_QUANTILES.includes(p));
  return (
    shown.length > 0 &&
    html`
      <h3>Chance of coming in below each size</h3>
      <${Facts} kind="figures" items=${shown.map(({ p, value }) => [level(p), size(value, measure)])} />
    `
  );
}

export function TargetOdds({ result: { probabilities } }) {
  const columns = [
    {
      title: "Target",
      cell: (row) => html`
        ${row.name ?? "A size you asked about"}${aside(row.ages && capital(agesText(row.ages)))}
      `,
    },
    { title: "Size", numeric: true, cell: (row) => exact(row.threshold) },
    {
      title: "Chance",
      numeric: true,
      cell: (row) => html`<b>${chance(row.above)}</b>`,
    },
    {
      title: unseen("Picture of the chance"),
      minor: true,
      cell: (row) => html`<${ShareBar} share=${row.above} />`,
    },
  ];
  return (
    probabilities.length > 0 &&
    html`
      <${Card} title="Odds of reaching each target">
        <${Table} label="Odds of reaching each target" columns=${columns} rows=${probabilities} />
      <//>
    `
  );
}

export function Ages({ result: { ages, measure } }) {
  return (
    ages.length > 1 &&
    html`
      <${Card}
        title="By age"
        about="Ranges do not add up, and a model's total need not be the sum of its ages."
      >
        <${Table}
          label="By age"
          columns=${[{ title: "Age", cell: (row) => row.age }, ...estimateColumns(ages, measure)]}
          rows=${ages}
        />
      <//>
    `
  );
}

export function Scenarios({ result: { scenarios, measure } }) {
  return (
    scenarios.length > 0 &&
    html`
      <${Card} title="At other values of the indicator">
        <${Table}
          label="Scenarios"
          columns=${[
            { title: "Indicator", cell: (row) => exact(row.value) },
            ...estimateColumns(scenarios, measure),
          ]}
          rows=${scenarios}
        />
      <//>
    `
  );
}

function Members({ result: { members, adjustments = [], blend, measure } }) {
  const columns = [
    {
      title: "Member",
      cell: (row) => html`${capital(row.title ?? words(row.name))}${aside(row.dropped_plain ?? row.dropped)}`,
    },
    { title: "Age", cell: (row) => row.age ?? "All" },
    { title: "Forecast", numeric: true, cell: (row) => size(row.point, measure) },
    { title: "Weight", numeric: true, cell: (row) => percent(100 * row.weight) },
  ];
  const moved = adjustments.map(({ age, average, point, reason }) => {
    const what = age ? `Age ${age}` : "The total";
    return `${what} was moved from ${size(average, measure)} to ${size(point, measure)}. ${reason}`;
  });
  return html`
    ${
      blend &&
      html`
        <p>
          It blends the model's ${size(blend.own_point, measure)} with ${size(blend.other_point, measure)}
          from “${blend.series}”, which has a weight of ${percent(100 * blend.other_weight)}.
        </p>
      `
    }
    ${
      members.length > 0 &&
      html`
        <${Fold} title="What was averaged">
          <${Table} label="Members" columns=${columns} rows=${members} />
          <${Sentences} items=${moved} />
        <//>
      `
    }
  `;
}

function Parameters({ result: { parameters, diagnostics } }) {
  const columns = [
    { title: "Parameter", cell: (row) => row.title ?? words(row.name) },
    { title: "Age", cell: (row) => row.age ?? NOTHING },
    { title: "Estimate", numeric: true, cell: (row) => figure(row.estimate) },
    { title: "Standard error", numeric: true, cell: (row) => figure(row.se) },
  ];
  const checks = Object.entries(diagnostics).map(([name, value]) => [
    capital(words(name)),
    typeof value === "number" ? figure(value) : String(value ?? NOTHING),
  ]);
  return (
    parameters.length + checks.length > 0 &&
    html`
      <${Fold} title="Parameters and checks of the fit">
        ${
          parameters.length > 0 && html`<${Table} label="Parameters" columns=${columns} rows=${parameters} />`
        }
        <${Facts} items=${checks} />
      <//>
    `
  );
}

async function readPlots(address) {
  const { items } = await get(`${address}/plots`);
  return Promise.all(
    items.map(async ({ name, title }) => ({ title, source: await plotSource(address, name) })),
  );
}

function Plots({ address }) {
  const show = (plots) => html`
    <div class="plots">
      ${plots.map(
        ({ title, source }) => html`
          <figure>
            <figcaption>${title}</figcaption>
            <img src=${source} alt="Plot: ${title}" />
          </figure>
        `,
      )}
    </div>
  `;
  return html`
    <${Loaded} from=${useLoad(() => readPlots(address), [address], { once: true })} show=${show} />
  `;
}

export function ReportPlots({ address }) {
  return html`<${Fold} lazy title="The report's plots"><${Plots} address=${address} /><//>`;
}

export function Workings({ result, address }) {
  return html`
    <${Members} result=${result} />
    <${Parameters} result=${result} />
    <${ReportPlots} address=${address} />
  `;
}
