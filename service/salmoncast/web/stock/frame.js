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
  ["reference-points", "Reference points"],
  ["history", "History"],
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
  return { ...details, ...rest, details, series: series.items, address };
}

/** The ages of one of a stock's series. */
export const agesOf = (stock, name = "returns") => stock.series.find((one) => one.name === name)?.ages ?? [];

function Head({ stock: { id, name, species, region, measure }, tab }) {
  const trail = [["Stocks", link([])], ...(region ? [[region, link(["regions", region])]] : [])];
  const about = [species && capital(species), `Measure: ${words(measure)}`].filter(Boolean).join(" · ");
  const tabLink = ([to, title]) => html`
    <a href=${stockLink(id, to)} aria-current=${to === tab ? "page" : undefined}>${title}</a>
  `;
  return html`
    <${PageHead} title=${name} tabTitle="${TABS.get(tab)} · ${name}" trail=${trail} about=${about} />
    <nav class="tabs" aria-label="This stock">${[...TABS].map(tabLink)}</nav>
  `;
}

/** Shows `show(stock)`, read afresh for each tab with its `series`, `targets`, `method` and API `address`. */
export function StockFrame({ id, tab, show }) {
  const loaded = useLoad(() => readStock(id), [id, tab]);
  return html`
    ${loaded.earlier && !loaded.error && html`<${Head} stock=${loaded.earlier} tab=${tab} />`}
    <${LoadedPage} what="stock" from=${loaded} show=${show} />
  `;
}
