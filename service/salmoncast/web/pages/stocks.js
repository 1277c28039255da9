// The front page: which stocks need somebody to look. All that is chosen is in the address, so Back finds it.

import { link, setQuery } from "../lib/address.js";
import { getAll } from "../lib/api.js";
import { plural, whole } from "../lib/format.js";
import { useCanWrite } from "../lib/key.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { SelectField, TextField } from "../ui/fields.js";
import { Card, PageHead } from "../ui/layout.js";
import { Empty, Loaded } from "../ui/notices.js";
import { currentForecast, StockTable } from "./stock-table.js";

const PAGE_SIZE = 100;
const TYPING_PAUSE = 150;

const has = (reason) => (stock) => stock.attention.includes(reason);
const FILTERS = new Map([
  ["", { label: "All", keep: () => true }],
  ["attention", { label: "Need attention", keep: (stock) => stock.attention.length > 0 }],
  ["failed_refresh", { label: "Failed refresh", keep: has("failed_refresh") }],
  ["open_checks", { label: "Open checks", keep: has("open_checks") }],
  ["stale", { label: "Stale forecast", keep: has("stale") }],
  ["warnings", { label: "Warnings", keep: has("warnings") }],
  ["none", { label: "No current forecast", keep: (stock) => !currentForecast(stock) }],
]);

const alphabet = new Intl.Collator("en", { numeric: true, sensitivity: "base" }).compare;
const most = (count) => (a, b) => (count(b) ?? -1) - (count(a) ?? -1);
const thenBy = (first, second) => (a, b) => first(a, b) || second(a, b);
const byName = (a, b) => alphabet(a.name, b.name);
const byRegion = (a, b) => !a.region - !b.region || alphabet(a.region ?? "", b.region ?? "");
const byUrgency = thenBy(
  most(has("failed_refresh")),
  most((stock) => stock.attention.length),
);
const ORDERS = new Map([
  ["", { label: "Name", order: byName }],
  ["attention", { label: "Most in need of attention", order: byUrgency }],
  ["open_checks", { label: "Most open checks", order: most((stock) => stock.open_checks) }],
  ["stale", { label: "Stale forecasts first", order: most(has("stale")) }],
  ["warnings", { label: "Most warnings", order: most((stock) => currentForecast(stock)?.warnings) }],
  ["size", { label: "Largest forecast", order: most((stock) => currentForecast(stock)?.point) }],
  ["region", { label: "Region", order: byRegion }],
]);

const unchecked = (stocks) => stocks.filter((stock) => stock.open_checks === null).length;

function Welcome() {
  return html`
    <${Card} title="Start with a file">
      <p>
        There are no stocks yet. Add a brood table, a table of returns by age or a ForecastR file, as Excel or
        CSV. You will see how it was read before anything is stored.
      </p>
      ${useCanWrite() && html`<a class="button primary" href=${link(["import"])}>Choose a file</a>`}
    <//>
  `;
}

function Filters({ stocks, chosen }) {
  const button = ([show, { label, keep }]) => html`
    <button type="button" aria-pressed=${show === chosen} onClick=${() => setQuery({ show, rows: null })}>
      ${label} <strong>${whole(stocks.filter(keep).length)}</strong>
    </button>
  `;
  const waiting = unchecked(stocks);
  return html`
    <div class="pills filters" role="group" aria-label="Show">${[...FILTERS].map(button)}</div>
    ${waiting > 0 && html`<p class="hint">The data of ${plural(waiting, "stock")} is still being checked.</p>`}
  `;
}

function Listing({ found: { stocks, search }, show, sort, rows }) {
  if (!stocks.length) return html`<${Empty}>No stock matches “${search}”.<//>`;
  const kept = stocks.filter(FILTERS.get(show).keep).sort(thenBy(ORDERS.get(sort).order, byName));
  const cut = kept.length > rows;
  return html`
    <${Filters} stocks=${stocks} chosen=${show} />
    ${kept.length ? html`<${StockTable} stocks=${kept.slice(0, rows)} />` : html`<${Empty}>There are none.<//>`}
    <div class="actions foot">
      <span class="quiet" role="status">${cut && `The first ${whole(rows)} of `}${plural(kept.length, "stock")}</span>
      ${cut && html`<button type="button" onClick=${() => setQuery({ rows: rows + PAGE_SIZE })}>Show more</button>`}
    </div>
  `;
}

export function StocksPage({ query }) {
  const search = query.search?.trim() ?? "";
  const show = FILTERS.has(query.show) ? query.show : "";
  const sort = ORDERS.has(query.sort) ? query.sort : "";
  const rows = Math.max(PAGE_SIZE, Number(query.rows) || 0);
  const found = useLoad(async () => ({ stocks: await getAll("overview", { search }), search }), [search], {
    delay: search ? TYPING_PAUSE : 0,
    live: ({ stocks }) => unchecked(stocks) > 0,
  });
  const onShow = { ...found, data: found.data ?? found.earlier };
  const none = onShow.data?.stocks.length === 0 && !onShow.data.search;
  const add = useCanWrite() && html`<a class="button primary" href=${link(["import"])}>Add files</a>`;
  return html`
    <${PageHead} title="Stocks">${add}<//>
    ${
      none
        ? html`<${Welcome} />`
        : html`
            <${Card}>
              <div class="toolbar" role="search">
                <${TextField}
                  label="Search"
                  type="search"
                  placeholder="Name, species or region"
                  maxlength="200"
                  value=${query.search}
                  onChange=${(text) => setQuery({ search: text, rows: null })}
                />
                <${SelectField}
                  label="Sort by"
                  choices=${[...ORDERS].map(([name, { label }]) => [name, label])}
                  value=${sort}
                  onChange=${(next) => setQuery({ sort: next })}
                />
              </div>
              <${Loaded}
                from=${onShow}
                show=${(data) => html`<${Listing} found=${data} show=${show} sort=${sort} rows=${rows} />`}
              />
            <//>
          `
    }
  `;
}
