// One region: its stocks, its totals and their record.

import { go, link } from "../lib/address.js";
import { get, getAll, path, post } from "../lib/api.js";
import { plural } from "../lib/format.js";
import { together, useLoad } from "../lib/load.js";
import * as parse from "../lib/parse.js";
import { html } from "../lib/view.js";
import { History } from "../record/history.js";
import { useIsAdmin } from "../record/roles.js";
import { startJob } from "../results/job.js";
import { JobList } from "../results/job-list.js";
import { Scorecard } from "../results/scorecard.js";
import { NumberField, TextField } from "../ui/fields.js";
import { Form, Submit, useDraft, useKeptDraft } from "../ui/form.js";
import { Card, PageHead } from "../ui/layout.js";
import { LoadedPage } from "./missing.js";
import { StockTable } from "./stock-table.js";

function TotalForm({ region }) {
  const { draft, bind, kept } = useKeptDraft({ year: "" });
  const start = (kind) => startJob(kind, { region, year: parse.integer(draft.year, "year") });
  return html`
    <${Card}
      title="Forecast the region"
      about="Each stock is forecast by its own method. The total's range allows for stocks that miss together."
    >
      <${Form} action=${start} kept=${kept}>
        <div class="fields">
          <${NumberField} label="Year to forecast" placeholder="The coming year" ...${bind("year")} />
        </div>
        <div class="actions">
          <${Submit} value="totals">Total the region<//>
          <${Submit} value="batches" kind="">Forecast each stock<//>
        </div>
      <//>
    <//>
  `;
}

function Rename({ region }) {
  const { draft, bind } = useDraft({ name: region });
  async function rename() {
    const name = parse.required(draft.name, "name").trim();
    await post(path`regions/${region}/rename`, { name });
    go(link(["regions", name]));
  }
  return html`
    <${Card} title="Rename the region" about="Its stocks and its issued totals go with it.">
      <${Form} action=${rename}>
        <div class="fields"><${TextField} label="Name of the region" ...${bind("name")} /></div>
        <${Submit} kind="">Rename it<//>
      <//>
    <//>
  `;
}

export function RegionPage({ id: region }) {
  const owner = path`regions/${region}`;
  const isAdmin = useIsAdmin();
  // A region with no stocks left still shows its totals. One with neither is not found.
  const read = () => together({ stocks: getAll("overview", { region }), issues: get(`${owner}/issued`) });
  const loaded = useLoad(read, [region], { live: true });
  function show({ stocks, issues }) {
    return html`
      <${PageHead}
        title=${region}
        trail=${[["Regions", link(["regions"])]]}
        about=${plural(stocks.length, "stock")}
      />
      ${
        stocks.length > 0 &&
        html`
          <${TotalForm} region=${region} />
          <${Card} title="Stocks"><${StockTable} stocks=${stocks} inRegion /><//>
        `
      }
      <${JobList} title="Totals" kind="totals" filter=${{ region }} />
      <${JobList} title="Forecasts of each stock" kind="batches" filter=${{ region }} />
      <${Scorecard} owner=${owner} kind="totals" />
      ${issues.items.length > 0 && html`<${History} about=${{ region }} />`}
      ${isAdmin && html`<${Rename} region=${region} />`}
    `;
  }
  return html`<${LoadedPage} what="region" from=${loaded} show=${show} />`;
}
