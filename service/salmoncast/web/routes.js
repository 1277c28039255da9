// Which page each address shows. A stock's tabs are listed in stock/frame.js.

import { ImportPage } from "./importing/page.js";
import { useLoad } from "./lib/load.js";
import { html } from "./lib/view.js";
import { loadModels } from "./models/catalogue.js";
import { BatchPage } from "./pages/batch.js";
import { CovariatePage, CovariatesPage } from "./pages/covariates.js";
import { MissingPage } from "./pages/missing.js";
import { RegionPage } from "./pages/region.js";
import { RegionsPage } from "./pages/regions.js";
import { StocksPage } from "./pages/stocks.js";
import { ReferencePointsPage } from "./reference-points/page.js";
import { ComparisonPage } from "./results/comparison.js";
import { ForecastPage } from "./results/forecast.js";
import { TotalPage } from "./results/total.js";
import { StockPage } from "./stock/page.js";
import { Loaded } from "./ui/notices.js";

const LISTS = new Map([
  [undefined, StocksPage],
  ["stocks", StocksPage],
  ["regions", RegionsPage],
  ["covariates", CovariatesPage],
  ["import", ImportPage],
]);
const ITEMS = new Map([
  ["stocks", StockPage],
  ["regions", RegionPage],
  ["covariates", CovariatePage],
  ["forecasts", ForecastPage],
  ["comparisons", ComparisonPage],
  ["reference-points", ReferencePointsPage],
  ["totals", TotalPage],
  ["batches", BatchPage],
]);

export function Page({ parts: [kind, id, tab], query }) {
  const View = (id ? ITEMS : LISTS).get(kind) ?? MissingPage;
  const models = useLoad(loadModels, [], { once: true }); // every page may name a model
  return html`<${Loaded} from=${models} show=${() => html`<${View} id=${id} tab=${tab} query=${query} />`} />`;
}
