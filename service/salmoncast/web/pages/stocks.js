// The front page. The server searches, and sends a page at a time, so the number of stocks does not matter.

import { link, setQuery } from "../lib/address.js";
import { get } from "../lib/api.js";
import { plural } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html, useState } from "../lib/view.js";
import { TextField } from "../ui/fields.js";
import { Action } from "../ui/form.js";
import { Card, PageHead } from "../ui/layout.js";
import { Empty, Loaded } from "../ui/notices.js";
import { StockTable } from "./stock-table.js";

const PAGE_SIZE = 100;
const TYPING_PAUSE = 150;

async function readPage(search, cursor) {
  return { ...(await get("overview", { search, cursor, limit: PAGE_SIZE })), search };
}

function Welcome() {
  return html`
    <${Card} title="Start with a file">
      <p>
        There are no stocks yet. Add a brood table, a table of returns by age or a ForecastR file, as Excel or
        CSV. You will see how it was read before anything is stored.
      </p>
      <a class="button primary" href=${link(["import"])}>Choose a file</a>
    <//>
  `;
}

function Listing({ first }) {
  const [later, setLater] = useState([]);
  const pages = [first, ...later];
  const stocks = pages.flatMap((page) => page.items);
  const { next } = pages.at(-1);
  const more = async () => setLater([...later, await readPage(first.search, next)]);
  if (!stocks.length) return html`<${Empty}>No stock matches “${first.search}”.<//>`;
  return html`
    <${StockTable} stocks=${stocks} />
    <div class="actions foot">
      <span class="quiet" role="status">${next && "The first "}${plural(stocks.length, "stock")}</span>
      ${next && html`<${Action} reads action=${more}>Show more<//>`}
    </div>
  `;
}

export function StocksPage({ query: { search = "" } }) {
  const found = useLoad(() => readPage(search.trim()), [search.trim()], { delay: search ? TYPING_PAUSE : 0 });
  const onShow = { ...found, data: found.data ?? found.earlier };
  const none = onShow.data?.items.length === 0 && !onShow.data.search;
  return html`
    <${PageHead} title="Stocks"><a class="button primary" href=${link(["import"])}>Add files</a><//>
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
                  value=${search}
                  onChange=${(text) => setQuery({ search: text })}
                />
              </div>
              <${Loaded}
                from=${onShow}
                show=${(page) => html`<${Listing} key=${page.search} first=${page} />`}
              />
            <//>
          `
    }
  `;
}
