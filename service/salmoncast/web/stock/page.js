// Which view each of a stock's tabs shows.

import { ImportTab } from "../importing/page.js";
import { html } from "../lib/view.js";
import { MissingPage } from "../pages/missing.js";
import { History } from "../record/history.js";
import { ReferencePointsTab } from "../reference-points/form.js";
import { Scorecard } from "../results/scorecard.js";
import { CompareTab } from "./compare.js";
import { DataTab } from "./data.js";
import { ForecastTab } from "./forecast.js";
import { StockFrame } from "./frame.js";
import { MethodTab } from "./method.js";
import { OverviewTab } from "./overview.js";
import { SeasonTab } from "./season.js";
import { SettingsTab } from "./settings.js";

const ScorecardTab = ({ stock }) => html`
  <${Scorecard} owner=${stock.address} kind="forecasts" measure=${stock.measure} />
`;

const HistoryTab = ({ stock }) => html`<${History} about=${{ stock: stock.id }} />`;

const VIEWS = new Map([
  ["", OverviewTab],
  ["data", DataTab],
  ["import", ImportTab],
  ["compare", CompareTab],
  ["method", MethodTab],
  ["forecast", ForecastTab],
  ["season", SeasonTab],
  ["scorecard", ScorecardTab],
  ["reference-points", ReferencePointsTab],
  ["history", HistoryTab],
  ["settings", SettingsTab],
]);

export function StockPage({ id, tab = "", query }) {
  const View = VIEWS.get(tab);
  if (!View) return html`<${MissingPage} />`;
  const show = (stock) => html`<${View} stock=${stock} query=${query} />`;
  return html`<${StockFrame} id=${id} tab=${tab === "import" ? "data" : tab} show=${show} />`;
}
