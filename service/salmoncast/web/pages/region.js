// One region: its stocks, its totals and their record.

import { link } from "../lib/address.js";
import { getAll, path } from "../lib/api.js";
import { plural } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import * as parse from "../lib/parse.js";
import { html } from "../lib/view.js";
import { startJob } from "../results/job.js";
import { JobList } from "../results/job-list.js";
import { Scorecard } from "../results/scorecard.js";
import { NumberField } from "../ui/fields.js";
import { Form, Submit, useDraft } from "../ui/form.js";
import { Card, PageHead } from "../ui/layout.js";
import { LoadedPage, MissingPage } from "./missing.js";
import { StockTable } from "./stock-table.js";

function TotalForm({ region }) {
  const { draft, bind } = useDraft({ year: "" });
  const start = (kind) => startJob(kind, { region, year: parse.integer(draft.year, "year") });
  return html`
    <${Card}
      title="Forecast the region"
      about="Each stock is forecast by its own method. The total's range allows for stocks that miss together."
    >
      <${Form} action=${start}>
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

export function RegionPage({ id: region }) {
  const loaded = useLoad(() => getAll("overview", { region }), [region]);
  function show(stocks) {
    if (!stocks.length) return html`<${MissingPage} what="region" />`;
    return html`
      <${PageHead}
        title=${region}
        trail=${[["Regions", link(["regions"])]]}
        about=${plural(stocks.length, "stock")}
      />
      <${TotalForm} region=${region} />
      <${Card} title="Stocks"><${StockTable} stocks=${stocks} inRegion /><//>
      <${JobList} title="Totals" kind="totals" filter=${{ region }} />
      <${Scorecard} owner=${path`regions/${region}`} kind="totals" />
    `;
  }
  return html`<${LoadedPage} what="region" from=${loaded} show=${show} />`;
}
