// The heading and tabs that a stock's pages and results share.

import { link, stockLink } from "../lib/address.js";
import { find, get, path } from "../lib/api.js";
import { capital, words } from "../lib/format.js";
import { together, useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { LoadedPage } from "../pages/missing.js";
import { PageHead } from "../ui/layout.js";

const TABS = new Map([
  ["", "Overview"],
  ["data", "Data"],
  ["compare", "Compare"],
  ["method", "Method"],
  ["forecast", "Forecast"],
  ["season", "In season"],
  ["scorecard", "Scorecard"],
  ["settings", "Settings"],
]);

async function readStock(id) {
  const address = path`stocks/${id}`;
  const { details, series, ...rest } = await together({
    details: get(address),
    series: get(`${address}/series`),
    targets: get(`${address}/targets`),
    method: find(`${address}/method`),
  });
  return { ...details, ...rest, series: series.items, address };
}

/** The ages of one of a stock's series. */
export const agesOf = (stock, name = "returns") => stock.series.find((one) => one.name === name)?.ages ?? [];

/** Shows `show(stock)`. The stock comes with its `series`, `targets`, `method` and API `address`. */
export function StockFrame({ id, tab, show }) {
  const framed = (stock) => html`
    <${PageHead}
      title=${stock.name}
      tabTitle="${TABS.get(tab)} · ${stock.name}"
      trail=${trailOf(stock)}
      about=${[stock.species && capital(stock.species), `${capital(words(stock.measure))} counts`].filter(Boolean).join(" · ")}
    />
    <nav class="tabs" aria-label="This stock">
      ${[...TABS].map(([name, title]) => html`<a href=${stockLink(id, name)} aria-current=${name === tab ? "page" : undefined}>${title}</a>`)}
    </nav>
    ${show(stock)}
  `;
  return html`<${LoadedPage} what="stock" from=${useLoad(() => readStock(id), [id])} show=${framed} />`;
}

function trailOf({ region }) {
  return [["Stocks", link([])], ...(region ? [[region, link(["regions", region])]] : [])];
}
