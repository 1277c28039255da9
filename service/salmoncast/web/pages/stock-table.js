// Stocks, each with where its season stands.

import { link, stockLink } from "../lib/address.js";
import { agesText, capital, level, NOTHING, plural, range, size, words } from "../lib/format.js";
import { html } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { Badge } from "../ui/notices.js";
import { aside, Table } from "../ui/table.js";

function name(stock) {
  return html`
    <a class="strong" href=${stockLink(stock.id)}>${stock.name}</a>
    ${aside(capital(stock.species ?? ""))}
  `;
}

function regionLink({ region }) {
  return region ? html`<a href=${link(["regions", region])}>${region}</a>` : NOTHING;
}

function latest({ latest_forecast: forecast }) {
  if (!forecast) return html`<span class="quiet">None yet</span>`;
  const { id, year, point, measure, ages, stale } = forecast;
  const notes = [`${year} ${words(measure)}`, ages && agesText(ages), stale && "from older data"];
  return html`
    <a class="strong" href=${link(["forecasts", id])}>${size(point, measure)}</a>
    ${aside(notes.filter(Boolean).join(", "))}
  `;
}

function spread({ latest_forecast: forecast }) {
  if (forecast?.lower == null) return NOTHING;
  return html`${range(forecast, forecast.measure)}${aside(`${level(forecast.level)} range`)}`;
}

/** The number beside it is the latest forecast, which need not be the issued one. */
function issuedBadge({ issued, latest_forecast: forecast }) {
  if (!issued) return html`<${Badge}>Not issued<//>`;
  const onShow = issued.forecast === forecast?.id;
  const another = !onShow && issued.year === forecast?.year;
  return html`
    <a href=${link(["forecasts", issued.forecast])}>
      <${Badge} kind=${onShow ? "done" : "info"}>${another ? "Another issued" : "Issued"} for ${issued.year}<//>
    </a>
  `;
}

function checksBadge({ id, open_checks: checks }) {
  if (checks === null) return html`<${Badge}>Not yet checked<//>`;
  const badge = html`<${Badge} kind="warning">${plural(checks, "data check")}<//>`;
  return checks > 0 && html`<a href=${stockLink(id, "data")}>${badge}</a>`;
}

export function StockTable({ stocks, inRegion = false }) {
  const model = ({ latest_forecast: forecast }) => (forecast ? modelTitle(forecast.model) : NOTHING);
  const status = (stock) => html`<div class="badges">${issuedBadge(stock)}${checksBadge(stock)}</div>`;
  const columns = [
    { title: "Stock", cell: name },
    !inRegion && { title: "Region", minor: true, cell: regionLink },
    { title: "Latest forecast", numeric: true, cell: latest },
    { title: "Range", numeric: true, minor: true, cell: spread },
    { title: "Made by", minor: true, cell: model },
    { title: "Status", cell: status },
  ];
  return html`<${Table} label="Stocks" columns=${columns} rows=${stocks} rowKey=${(stock) => stock.id} />`;
}
