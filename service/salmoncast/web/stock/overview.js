// Where a stock's season stands.

import { RunsChart } from "../charts/runs.js";
import { link, stockLink } from "../lib/address.js";
import { get, getAll, path } from "../lib/api.js";
import { agesText, capital, moment, plural, spoken } from "../lib/format.js";
import { useCanWrite } from "../lib/key.js";
import { together, useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { ChangedSince } from "../record/changes.js";
import { Headline } from "../results/headline.js";
import { readJob, startJob } from "../results/job.js";
import { JobList } from "../results/job-list.js";
import { Action } from "../ui/form.js";
import { Card } from "../ui/layout.js";
import { Badge, Loaded } from "../ui/notices.js";
import { NeedsData } from "./data.js";

async function readStanding(stock) {
  const { checks, history, rows } = await together({
    checks: get(`${stock.address}/checks`),
    history: get(`${stock.address}/issued`),
    rows: getAll("overview", { search: stock.id }),
  });
  const shown = rows.find((row) => row.id === stock.id)?.latest_forecast;
  const standing = history.items.filter((issue) => issue.status === "current");
  return {
    checks: checks.items,
    issued: standing.sort((a, b) => b.year - a.year)[0],
    current: shown?.current && (await readJob(path`forecasts/${shown.id}`)),
    any: Boolean(shown),
  };
}

function Tile({ href, title, text, note, kind = "" }) {
  return html`
    <a class="tile ${kind}" href=${href}>
      <span>${title}</span>
      <strong>${text}</strong>
      <span>${note}</span>
    </a>
  `;
}

function Tiles({ stock, checks, issued }) {
  const { id, method, series } = stock;
  const lastYear = Math.max(...series.map((one) => one.last_year));
  return html`
    <div class="tiles">
      <${Tile}
        href=${stockLink(id, "data")}
        title="Data"
        kind=${checks.length ? "warning" : ""}
        text=${checks.length ? `${plural(checks.length, "check")} to look at` : "No open checks"}
        note="${plural(series.length, "series", "series")}, up to ${lastYear}"
      />
      <${Tile}
        href=${stockLink(id, method ? "method" : "compare")}
        title="Method for new forecasts"
        text=${method ? modelTitle(method.model.name) : "The default"}
        note=${method ? capital(agesText(method.ages)) : "Compare models to settle on one"}
      />
      <${Tile}
        href=${stockLink(id, "scorecard")}
        title="Issued"
        text=${issued ? `${spoken(issued.point, issued.measure)} for ${issued.year}` : "Nothing yet"}
        note=${
          issued
            ? `${modelTitle(issued.model)} · ${moment(issued.issued_at)}`
            : "Issue a forecast from its page"
        }
      />
    </div>
  `;
}

function Current({ stock, job, any, issued }) {
  if (!job && any) {
    const method = stock.method ? "its own method" : "the default model";
    return html`
      <${Card}
        title="No current forecast"
        about="None of this stock's forecasts is by ${method} and for the coming season. The others are listed below."
      >
        ${
          useCanWrite() &&
          html`<${Action} kind="primary" action=${() => startJob("forecasts", { stock: stock.id })}>Forecast by ${method}<//>`
        }
      <//>
    `;
  }
  if (!job) {
    return html`
      <${Card} title="No forecast yet" about="The default model needs no settings, and takes a moment.">
        <a class="button primary" href=${stockLink(stock.id, "forecast")}>Make a forecast</a>
      <//>
    `;
  }
  const { result } = job;
  const standing =
    issued?.forecast === job.id
      ? html`<${Badge} kind="done">Issued<//>`
      : html`<${Badge}>Not the issued one<//>`;
  return html`
    <${Card}
      title=${html`Current forecast ${issued?.year === result.year && standing}`}
      actions=${html`<a class="button" href=${link(["forecasts", job.id])}>Open it</a>`}
    >
      <${Headline} job=${job} />
      <${ChangedSince} address=${path`forecasts/${job.id}`} again=${stockLink(stock.id, result.inseason ? "season" : "forecast")} />
      ${
        result.warnings.length > 0 &&
        html`
          <p>
            <a href=${link(["forecasts", job.id])}>
              It has ${plural(result.warnings.length, "warning")} to read.
            </a>
          </p>
        `
      }
      <${RunsChart} history=${result.history} forecasts=${[result]} measure=${result.measure} />
    <//>
  `;
}

export function OverviewTab({ stock }) {
  const standing = useLoad(() => readStanding(stock), [stock.id], { live: true });
  if (!stock.series.length) return html`<${NeedsData} stock=${stock} />`;
  const show = ({ checks, issued, current, any }) => html`
    <${Current} stock=${stock} job=${current} any=${any} issued=${issued} />
    <${Tiles} stock=${stock} checks=${checks} issued=${issued} />
    <${JobList} title="All forecasts" kind="forecasts" filter=${{ stock: stock.id }} />
  `;
  return html`<${Loaded} from=${standing} show=${show} />`;
}
