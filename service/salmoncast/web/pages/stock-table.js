// Stocks, each with where its season stands.

import { link, stockLink } from "../lib/address.js";
import { agesText, capital, day, level, NOTHING, plural, range, size, words } from "../lib/format.js";
import { html } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { reason } from "../results/job.js";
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

/** A trial, or a forecast for a past year, is not the stock's number. */
export const currentForecast = ({ latest_forecast: forecast }) => (forecast?.current ? forecast : null);

function latest(stock) {
  const forecast = currentForecast(stock);
  if (!forecast) return html`<span class="quiet wraps">No current forecast</span>`;
  const { id, year, point, measure, ages, inseason_date: date } = forecast;
  const notes = [`${year} ${words(measure)}`, ages && agesText(ages), date && `in season to ${day(date)}`];
  return html`
    <a class="strong" href=${link(["forecasts", id])}>${size(point, measure)}</a>
    ${aside(notes.filter(Boolean).join(", "))}
  `;
}

function spread(stock) {
  const forecast = currentForecast(stock);
  if (forecast?.lower == null) return NOTHING;
  return html`${range(forecast, forecast.measure)}${aside(`${level(forecast.level)} range`)}`;
}

/** The number beside it is the current forecast, which need not be the issued one. */
function issuedBadge(stock) {
  const [{ issued }, forecast] = [stock, currentForecast(stock)];
  if (!issued) return html`<${Badge}>Not issued<//>`;
  const onShow = issued.forecast === forecast?.id;
  const another = !onShow && issued.year === forecast?.year;
  return html`
    <a href=${link(["forecasts", issued.forecast])}>
      <${Badge} kind=${onShow ? "done" : "info"}>${another ? "Another issued" : "Issued"} for ${issued.year}<//>
    </a>
  `;
}

/** For each reason in a stock's `attention`: its badge, and the page on which to act on it. */
const REASONS = {
  failed_refresh: ({ id }) => ["Refresh failed", stockLink(id, "method"), "error"],
  open_checks: ({ id, open_checks: checks }) => [plural(checks, "data check"), stockLink(id, "data")],
  stale: ({ latest_forecast: { id } }) => ["Stale forecast", link(["forecasts", id])],
  warnings: ({ latest_forecast: { id, warnings } }) => [plural(warnings, "warning"), link(["forecasts", id])],
};

function status(stock) {
  const badges = Object.entries(REASONS)
    .filter(([name]) => stock.attention.includes(name))
    .map(([, badge]) => badge(stock))
    .map(([text, href, kind = "warning"]) => html`<a href=${href}><${Badge} kind=${kind}>${text}<//></a>`);
  return html`
    <div class="badges">
      ${issuedBadge(stock)}${badges}${stock.open_checks === null && html`<${Badge}>Not yet checked<//>`}
    </div>
    ${aside(stock.refresh_error && reason(stock.refresh_error))}
  `;
}

export function StockTable({ stocks, inRegion = false }) {
  const model = (stock) => (currentForecast(stock) ? modelTitle(stock.latest_forecast.model) : NOTHING);
  const columns = [
    { title: "Stock", cell: name },
    !inRegion && { title: "Region", minor: true, cell: regionLink },
    { title: "Current forecast", numeric: true, cell: latest },
    { title: "Range", numeric: true, minor: true, cell: spread },
    { title: "Made by", minor: true, cell: model },
    { title: "Status", cell: status },
  ];
  return html`<${Table} label="Stocks" columns=${columns} rows=${stocks} rowKey=${(stock) => stock.id} />`;
}
