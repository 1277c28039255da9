// The forecast of several stocks together.

import { RunsChart } from "../charts/runs.js";
import { link, stockLink } from "../lib/address.js";
import { get, path } from "../lib/api.js";
import { agesText, capital, listed, percent, plural, signedPercent, size } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { LoadedPage } from "../pages/missing.js";
import { ChangedSince } from "../record/changes.js";
import { ReportDownloads } from "../ui/download.js";
import { Card, Facts, Fold, PageHead } from "../ui/layout.js";
import { Warnings } from "../ui/notices.js";
import { aside, Table } from "../ui/table.js";
import { CatchPlanner } from "./harvest.js";
import { Headline } from "./headline.js";
import { Issue } from "./issue.js";
import { NoResult, useJob } from "./job.js";
import { estimateColumns, Percentiles, ReportPlots, TargetOdds } from "./parts.js";

function Parts({ result: { stocks, subtotals = [], sum_of_points: sum, measure } }) {
  function name(row) {
    const model = capital(row.model_title ?? row.model ?? "");
    const notes = [model, row.ages && agesText(row.ages)].filter(Boolean).join(" · ");
    return html`
      <a href=${stockLink(row.stock)}>${row.name ?? row.stock}</a>
      ${aside(notes)}
    `;
  }
  const species = (row) => html`
    ${capital(row.species ?? "species not given")}${aside(plural(row.stocks.length, "stock"))}
  `;
  const about = sum != null && `Their forecasts add up to ${size(sum, measure)}.`;
  return html`
    <${Card} title="By stock" about=${about}>
      <${Table}
        label="By stock"
        columns=${[{ title: "Stock", cell: name }, ...estimateColumns(stocks, measure)]}
        rows=${stocks}
      />
    <//>
    ${
      subtotals.length > 1 &&
      html`
        <${Card} title="By species">
          <${Table}
            label="By species"
            columns=${[{ title: "Species", cell: species }, ...estimateColumns(subtotals, measure)]}
            rows=${subtotals}
          />
        <//>
      `
    }
  `;
}

function Record({ result: { hindcast, measure }, address }) {
  const years = hindcast?.years ?? [];
  const history = years.map(({ year, observed }) => ({ year, value: observed }));
  return html`
    <${Card}
      title="How this total would have done"
      about="Each past year was forecast from the years before it."
    >
      ${
        years.length > 0
          ? html`
              <${Facts}
                kind="figures"
                items=${[
                  ["Average miss", percent(hindcast.mape)],
                  ["Bias (+ is too high)", signedPercent(hindcast.mpe)],
                  hindcast.coverage_80 != null && [
                    "Years inside the 80% range",
                    percent(100 * hindcast.coverage_80),
                  ],
                ]}
              />
              <${RunsChart} history=${history} forecasts=${years} measure=${measure} />
            `
          : html`<p>No earlier year could be scored.</p>`
      }
      <${ReportPlots} address=${address} />
    <//>
  `;
}

/** Those on the total itself, and then folded, those on its stocks. */
function Notes({ result }) {
  const { notices = result.warnings.map((plain) => ({ plain })), stocks } = result;
  const [own, theirs] = [false, true].map((ofStock) =>
    notices.filter((notice) => Boolean(notice.stock) === ofStock).map((notice) => notice.plain),
  );
  const nameOf = (id) => stocks.find((one) => one.stock === id)?.name ?? id;
  const checks = (result.checks ?? []).map((check) => `${nameOf(check.stock)}: ${check.finding ?? check.message}`);
  const title = [theirs.length && plural(theirs.length, "warning"), checks.length && plural(checks.length, "data check")];
  return html`
    <${Warnings} items=${own} />
    ${
      theirs.length + checks.length > 0 &&
      html`
        <${Fold} title="${listed(title.filter(Boolean))} on single stocks">
          <${Warnings} items=${[...theirs, ...checks]} />
        <//>
      `
    }
  `;
}

function Result({ job, region, address, query }) {
  const { result } = job;
  const madeBy = `The total of ${plural(result.stocks.length, "stock")}`;
  return html`
    <${Card}>
      <h2 class="unseen">The total</h2>
      <div class="lead">
        <${Headline} job=${job} madeBy=${madeBy} />
        <div class="handover">
          ${
            region &&
            html`<${Issue} job=${job} owner=${path`regions/${region}`} kind="totals" madeBy=${madeBy} />`
          }
          <${ReportDownloads} address=${address} name="${region ?? "total"}-${result.year}" />
        </div>
      </div>
      <${ChangedSince} address=${address} stocks=${result.stocks} />
      <${RunsChart} history=${result.history} forecasts=${[result]} measure=${result.measure} />
      <${Percentiles} result=${result} />
      <${Notes} result=${result} />
    <//>
    <${Parts} result=${result} />
    <${TargetOdds} result=${result} />
    <${CatchPlanner} address=${address} result=${result} query=${query} />
    <${Record} result=${result} address=${address} />
  `;
}

export function TotalPage({ id, query }) {
  const address = path`regional-forecasts/${id}`;
  const issue = useLoad(() => get("issues", { forecast: id }), [id]).data?.items.at(-1); // it follows a new name
  function show(job) {
    const region = issue?.region ?? job.result?.region ?? job.request.name ?? job.request.region;
    const home = region && link(["regions", region]);
    return html`
      <${PageHead}
        title=${region ? `Total for ${region}` : "Total of several stocks"}
        trail=${[["Regions", link(["regions"])], ...(region ? [[region, home]] : [])]}
      />
      ${
        job.result
          ? html`<${Result} job=${job} region=${region} address=${address} query=${query} />`
          : html`<${NoResult} job=${job} address=${address} noun="total" again=${home} />`
      }
    `;
  }
  return html`<${LoadedPage} what="total" from=${useJob(address)} show=${show} />`;
}
