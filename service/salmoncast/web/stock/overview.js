// Where a stock's season stands.

import { RunsChart } from "../charts/runs.js";
import { link, stockLink } from "../lib/address.js";
import { get, path } from "../lib/api.js";
import { agesText, capital, moment, plural, spoken } from "../lib/format.js";
import { together, useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { Headline, OlderData } from "../results/headline.js";
import { readJob } from "../results/job.js";
import { JobList } from "../results/job-list.js";
import { Card } from "../ui/layout.js";
import { Badge, Loaded } from "../ui/notices.js";
import { NeedsData } from "./data.js";

async function readStanding(stock) {
  const { checks, issued, jobs } = await together({
    checks: get(`${stock.address}/checks`),
    issued: get(`${stock.address}/scorecard`),
    jobs: get("forecasts", { stock: stock.id, status: "succeeded", limit: 1 }),
  });
  const latest = jobs.items[0] && (await readJob(path`forecasts/${jobs.items[0].id}`));
  return { checks: checks.items, issued: issued.items.sort((a, b) => b.year - a.year)[0], latest };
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
        text=${issued ? `${spoken(issued.point)} for ${issued.year}` : "Nothing yet"}
        note=${
          issued
            ? `${modelTitle(issued.model)} · ${moment(issued.issued_at)}`
            : "Issue a forecast from its page"
        }
      />
    </div>
  `;
}

function Latest({ stock, job, issued }) {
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
      title=${html`Latest forecast ${issued?.year === result.year && standing}`}
      actions=${html`<a class="button" href=${link(["forecasts", job.id])}>Open it</a>`}
    >
      <${Headline} job=${job} />
      <${OlderData} job=${job} stock=${stock} />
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
  const standing = useLoad(() => readStanding(stock), [stock.id]);
  if (!stock.series.length) return html`<${NeedsData} stock=${stock} />`;
  const show = ({ checks, issued, latest }) => html`
    <${Latest} stock=${stock} job=${latest} issued=${issued} />
    <${Tiles} stock=${stock} checks=${checks} issued=${issued} />
    <${JobList} title="All forecasts" kind="forecasts" filter=${{ stock: stock.id }} />
  `;
  return html`<${Loaded} from=${standing} show=${show} />`;
}
