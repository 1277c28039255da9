// One forecast, with the settings that made it.

import { RunsChart } from "../charts/runs.js";
import { CheckNotice } from "../data/checks.js";
import { stockLink } from "../lib/address.js";
import { path } from "../lib/api.js";
import { html } from "../lib/view.js";
import { settingFacts } from "../models/summary.js";
import { LoadedPage } from "../pages/missing.js";
import { ChangedSince } from "../record/changes.js";
import { RuleCard } from "../rule/card.js";
import { StockFrame } from "../stock/frame.js";
import { saveAsMethod } from "../stock/method-store.js";
import { ReportDownloads } from "../ui/download.js";
import { Action } from "../ui/form.js";
import { Card, Facts } from "../ui/layout.js";
import { Warnings } from "../ui/notices.js";
import { CatchPlanner } from "./harvest.js";
import { Headline } from "./headline.js";
import { SeasonCharts, UpdateFacts } from "./inseason.js";
import { Issue } from "./issue.js";
import { NoResult, useJob } from "./job.js";
import { Ages, Percentiles, Scenarios, TargetOdds, Workings } from "./parts.js";
import { OwnWorkings } from "./workings.js";

function Settings({ job: { request, result, id }, stock, address }) {
  const revision = html`
    <a href=${stockLink(stock.id, "data", { revision: request.revision })}>Revision ${request.revision}</a>
  `;

  const actions = html`
    <a class="button" href=${stockLink(stock.id, "forecast", { from: id })}>Change the settings</a>
    ${
      result &&
      html`<${Action} action=${() => saveAsMethod(stock, request.model, request)}>Save as the method<//>`
    }
  `;
  return html`
    <${Card} title="The settings behind it" actions=${actions}>
      <${Facts}
        items=${[
          ...settingFacts(request),
          ["Year", request.year],
          ["Data", revision],
          ["Seed", request.seed],
        ]}
      />
      ${result && html`<${Workings} result=${result} address=${address} />`}
    <//>
  `;
}

function Result({ job, stock, address, query }) {
  const { result } = job;
  const { inseason } = result;
  const history = html`
    <${RunsChart} history=${result.history} forecasts=${[result]} measure=${result.measure} />
  `;
  const handOver = html`
    <div class="handover">
      <${Issue} job=${job} owner=${stock.address} kind="forecasts" />
      <${ReportDownloads} address=${address} name="${stock.id}-${result.year}" />
    </div>
  `;
  return html`
    <${Card}>
      <h2 class="unseen">The forecast</h2>
      <div class="lead">
        <${Headline} job=${job} />
        ${!inseason && handOver}
      </div>
      <${ChangedSince}
        address=${address}
        again=${inseason ? stockLink(stock.id, "season") : stockLink(stock.id, "forecast", { from: job.id })}
      />
      <${CheckNotice} checks=${result.checks} stockId=${stock.id} />
      <${Warnings} of=${result} />
      ${
        inseason
          ? html`<${UpdateFacts} result=${result} />`
          : html`
              ${history}
              <${Percentiles} result=${result} />
            `
      }
    <//>
    ${inseason && html`<${SeasonCharts} result=${result} series=${job.request.model.series} targets=${stock.targets} />`}
    <${RuleCard} job=${job} stock=${stock} address=${address} />
    <${TargetOdds} result=${result} />
    <${CatchPlanner}
      address=${address}
      result=${result}
      goal=${stock.targets.escapement_goal}
      query=${query}
    />
    <${Ages} result=${result} />
    ${result.workings && html`<${Card} title="How it was worked out"><${OwnWorkings} result=${result} /><//>`}
    <${Scenarios} result=${result} />
    ${
      inseason &&
      html`
        <${Card} title="Beside earlier years">
          ${history}
          <${Percentiles} result=${result} />
          ${handOver}
        <//>
      `
    }
  `;
}

export function ForecastPage({ id, query }) {
  const address = path`forecasts/${id}`;
  function show(job) {
    const tab = job.request.model.name === "inseason" ? "season" : "forecast";
    const body = (stock) => html`
      ${
        job.result
          ? html`<${Result} job=${job} stock=${stock} address=${address} query=${query} />`
          : html`
              <${NoResult}
                job=${job}
                address=${address}
                noun="forecast"
                again=${stockLink(stock.id, "forecast", { from: id })}
              />
            `
      }
      <${Settings} job=${job} stock=${stock} address=${address} />
    `;
    return html`<${StockFrame} id=${job.request.stock} tab=${tab} show=${body} />`;
  }
  return html`<${LoadedPage} what="forecast" from=${useJob(address)} show=${show} />`;
}
