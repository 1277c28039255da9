// One fit of reference points, with the settings that made it.

import { CheckNotice } from "../data/checks.js";
import { stockLink } from "../lib/address.js";
import { path } from "../lib/api.js";
import * as format from "../lib/format.js";
import { html } from "../lib/view.js";
import { LoadedPage } from "../pages/missing.js";
import { LeadFigure, OlderData } from "../results/headline.js";
import { NoResult, useJob } from "../results/job.js";
import { StockFrame } from "../stock/frame.js";
import { ReportDownloads } from "../ui/download.js";
import { Card, Facts, Fold } from "../ui/layout.js";
import { Notice, Warnings } from "../ui/notices.js";
import { Plot } from "../ui/plot.js";
import { aside, Table } from "../ui/table.js";
import { KIND, MODELS } from "./form.js";

const { capital, chance, exact, figure, level, percent } = format;
const POINTS = [
  ["s_msy", "Smsy", "Spawners that give the largest sustained yield"],
  ["u_msy", "Umsy", "Harvest rate at that yield"],
  ["s_max", "Smax", "Spawners that give the most recruits"],
  ["s_eq", "Seq", "Spawners at which an unfished stock settles"],
  ["s_gen", "Sgen", "Spawners that reach Smsy in one unfished generation"],
  ["msy", "MSY", "The largest sustained yield"],
];
const PARAMETERS = { log_alpha: "ln alpha", s_max: "Smax" };
const DIAGNOSTICS = {
  draws: "Draws",
  ess_bulk: "Effective draws",
  ess_tail: "In the tails",
  r_hat: "R-hat",
  divergences: "Divergences",
  max_depth_hits: "At the depth limit",
  e_bfmi: "E-BFMI",
};
const RECRUITS = { stored: "As stored", summed: "Summed from the returns", estimated: "Estimated" };

const fish = (value) => format.spoken(value, "escapement");

/** `rows` have a `median` and `intervals`, and a way to `show` a number. */
function Estimates({ label, rows }) {
  const main = format.mainInterval(rows[0].intervals);
  const ranges = rows[0].intervals.map((interval, at) => ({
    title: `${level(interval.level)} range`,
    numeric: true,
    minor: interval !== main,
    cell: ({ intervals, show }) => `${show(intervals[at].lower)} to ${show(intervals[at].upper)}`,
  }));
  const columns = [
    { title: label, cell: (row) => html`${row.title}${aside(row.meaning)}` },
    { title: "Median", numeric: true, cell: (row) => row.show(row.median) },
    ...ranges,
  ];
  return html`<${Table} label="${label}s" columns=${columns} rows=${rows} />`;
}

function Headline({ job: { result, finished_at: finished } }) {
  const { s_msy: point } = result.points;
  const about = [
    `${MODELS.get(result.model)} model`,
    format.plural(result.broods.filter((brood) => brood.observed).length, "brood"),
    result.bias_correction ? "Mean recruits (bias corrected)" : "Median recruits (no bias correction)",
    format.moment(finished),
  ];
  return html`
    <${LeadFigure}
      what="The escapement with the largest sustained yield (Smsy)"
      intervals=${point.intervals}
      say=${fish}
      about=${about}
    >
      ${point.median ? html`<strong>${fish(point.median)}</strong> spawners` : html`<strong>No yield</strong>`}
    <//>
  `;
}

function GoalOdds({ result, stock, again }) {
  const [then, now] = [result.escapement_goal, stock.targets.escapement_goal];
  const columns = [
    { title: "Spawners", cell: (row) => html`${exact(row.spawners)}${aside(`${capital(row.end)} goal`)}` },
    { title: "Share of the largest yield", numeric: true, cell: (row) => level(row.share) },
    { title: "Chance of that yield", numeric: true, cell: (row) => chance(row.optimal_yield) },
    { title: "Chance of overfishing", numeric: true, cell: (row) => chance(row.overfishing) },
  ];
  return html`
    ${
      (then?.lower !== now?.lower || then?.upper !== now?.upper) &&
      html`
        <${Notice} kind="warning">
          The stock's goal has changed since this fit. <a href=${again}>Run it again</a>
        <//>
      `
    }
    ${then && html`<${Table} label="The odds at the goal" columns=${columns} rows=${result.goal_odds} />`}
    ${
      !then &&
      !now &&
      html`
        <p>
          The stock has no escapement goal to set beside these. One is given in
          <a href=${stockLink(stock.id, "settings")}>Settings</a>.
        </p>
      `
    }
  `;
}

function Result({ job, stock, address, again }) {
  const { result } = job;
  const points = POINTS.map(([name, title, meaning]) => ({
    ...result.points[name],
    title,
    meaning,
    show: name === "u_msy" ? (rate) => percent(100 * rate) : (value) => format.size(value, "escapement"),
  }));
  const plot = (name, description) => html`<${Plot} address=${address} name=${name} description=${description} />`;
  return html`
    <${Card}>
      <h2 class="unseen">The reference points</h2>
      ${!result.supported && html`<${Notice} kind="error">These numbers cannot be relied on. See the warnings.<//>`}
      <div class="lead">
        <${Headline} job=${job} />
        <div class="handover"><${ReportDownloads} address=${address} name="${stock.id}-${KIND}" /></div>
      </div>
      <${OlderData} job=${job} stock=${stock} again=${again} />
      <${CheckNotice} checks=${result.checks} stockId=${stock.id} />
      <${Warnings} of=${result} />
      <${Estimates} label="Point" rows=${points} />
    <//>
    <${Card} title="The curve">${plot("curve", "Recruits against spawners, with the fitted curve")}<//>
    <${Card}
      title="Yield and overfishing"
      about="The odds if the stock were held at an escapement year after year. Overfishing is a smaller yield for want of spawners."
    >
      ${plot("profiles", "The chances of a good yield and of overfishing, at each escapement")}
      <${GoalOdds} result=${result} stock=${stock} again=${again} />
    <//>
    <${Card} title="Residuals" about="A run of broods on one side of zero is a spell of high or low productivity.">
      ${plot("residuals", "Each brood's recruits against the curve, by year")}
    <//>
  `;
}

function Workings({ result }) {
  const title = (name) => PARAMETERS[name] ?? name;
  const parameters = result.parameters.map((one) => ({
    ...one,
    title: title(one.name),
    show: (value) => (one.name === "beta" ? value.toExponential(2) : value.toFixed(2)),
  }));
  const priors = [
    { title: "Parameter", cell: (prior) => title(prior.parameter) },
    { title: "Prior", cell: (prior) => prior.distribution },
    { title: "Width kept", numeric: true, cell: (prior) => percent(100 * prior.width_kept) },
  ];
  const checks = Object.entries(result.diagnostics).map(([name, value]) => [
    DIAGNOSTICS[name] ?? name,
    name === "r_hat" ? value?.toFixed(3) : figure(value),
  ]);
  return html`
    <${Fold} title="Parameters"><${Estimates} label="Parameter" rows=${parameters} /><//>
    <${Fold} title="Priors">
      <${Table} label="Priors" columns=${priors} rows=${result.priors} />
      <p class="about">Width kept is the posterior's SD over the prior's. Near 100%, the data added little.</p>
    <//>
    <${Fold} title="Checks of the sampler"><${Facts} items=${checks} /><//>
  `;
}

function Settings({ job: { request, result }, stock, again }) {
  const prior = request.s_max_prior;
  const facts = [
    ["Model", MODELS.get(request.model)],
    ["Recruits", RECRUITS[result?.recruits]],
    ["Spells (AR1)", request.ar1 ? "Yes" : "No"],
    ["Bias correction", request.bias_correction ? "Yes" : "No"],
    ["Prior on Smax", prior && `${exact(prior.median)}, log SD ${exact(prior.log_sd)}`],
    request.model === "state_space" && ["Fish aged in a year", exact(request.age_sample_size)],
    ["Ages", request.ages && format.listed(request.ages)],
    ["Age at return", request.return_age],
    ["Line", request.line && `${capital(request.line)} years`],
    ["First brood", request.first_brood],
    ["Last brood", request.last_brood],
    ["Return years left out", request.exclude_years.join(", ") || null],
    ["Broods left out", request.exclude_broods.join(", ") || null],
    [
      "Data",
      html`<a href=${stockLink(stock.id, "data", { revision: request.revision })}>Revision ${request.revision}</a>`,
    ],
    ["Seed", request.seed],
  ];
  return html`
    <${Card} title="The settings behind it" actions=${html`<a class="button" href=${again}>Change the settings</a>`}>
      <${Facts} items=${facts} />
      ${result && html`<${Workings} result=${result} />`}
    <//>
  `;
}

export function ReferencePointsPage({ id }) {
  const address = path`reference-points/${id}`;
  function show(job) {
    const again = stockLink(job.request.stock, KIND, { from: id });
    const body = (stock) => html`
      ${
        job.result
          ? html`<${Result} job=${job} stock=${stock} address=${address} again=${again} />`
          : html`<${NoResult} job=${job} address=${address} noun="fit" again=${again} />`
      }
      <${Settings} job=${job} stock=${stock} again=${again} />
    `;
    return html`<${StockFrame} id=${job.request.stock} tab=${KIND} show=${body} />`;
  }
  return html`<${LoadedPage} what="fit" from=${useJob(address)} show=${show} />`;
}
