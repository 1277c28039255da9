// Stocks, each with where its season stands.

import { link, stockLink } from "../lib/address.js";
import { capital, level, NOTHING, plural, range, size, words } from "../lib/format.js";
import { html } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { Badge } from "../ui/notices.js";
import { aside, Table } from "../ui/table.js";

function latest({ latest_forecast: forecast }) {
  if (!forecast) return html`<span class="quiet">None yet</span>`;
  const { id, year, point, measure, stale } = forecast;
  return html`
    <a class="strong" href=${link(["forecasts", id])}>${size(point, measure)}</a>
    ${aside(`${year} ${words(measure)}${stale ? ", from older data" : ""}`)}
  `;
}

function spread({ latest_forecast: forecast }) {
  if (forecast?.lower == null) return NOTHING;
  return html`${range(forecast, forecast.measure)}${aside(`${level(forecast.level)} range`)}`;
}

function status({ id, issued, open_checks: checks }) {
  return html`
    <div class="badges">
      ${
        issued
          ? html`
              <a href=${link(["forecasts", issued.forecast])}>
                <${Badge} kind="done">${issued.year} issued<//>
              </a>
            `
          : html`<${Badge}>Not issued<//>`
      }
      ${checks === null && html`<${Badge}>Not yet checked<//>`}
      ${
        checks > 0 &&
        html`
          <a href=${stockLink(id, "data")}><${Badge} kind="warning">${plural(checks, "data check")}<//></a>
        `
      }
    </div>
  `;
}

export function StockTable({ stocks, inRegion = false }) {
  const region = (stock) =>
    stock.region ? html`<a href=${link(["regions", stock.region])}>${stock.region}</a>` : NOTHING;
  const columns = [
    {
      title: "Stock",
      cell: (stock) => html`
        <a class="strong" href=${stockLink(stock.id)}>${stock.name}</a>
        ${aside(capital(stock.species ?? ""))}
      `,
    },
    inRegion
      ? {
          title: "Method",
          minor: true,
          cell: (stock) => (stock.method ? modelTitle(stock.method) : "The default"),
        }
      : { title: "Region", minor: true, cell: region },
    { title: "Latest forecast", numeric: true, cell: latest },
    { title: "Range", numeric: true, minor: true, cell: spread },
    { title: "Status", cell: status },
  ];
  return html`<${Table} label="Stocks" columns=${columns} rows=${stocks} rowKey=${(stock) => stock.id} />`;
}
