// A stock's data: its open checks, one series at a time, and its revisions.

import { OpenChecks } from "../data/checks.js";
import { Revisions } from "../data/revisions.js";
import { SeriesView } from "../data/series.js";
import { stockLink } from "../lib/address.js";
import { get } from "../lib/api.js";
import { together, useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { Card } from "../ui/layout.js";
import { Loaded } from "../ui/notices.js";

export function NeedsData({ stock }) {
  return html`
    <${Card} title="No data yet" about="Add a brood table, a table of returns or a ForecastR file.">
      <a class="button primary" href=${stockLink(stock.id, "import")}>Add files</a>
    <//>
  `;
}

function Data({ stock, query, checks, series }) {
  const names = series.map((one) => one.name).sort((a, b) => (b === "returns") - (a === "returns"));
  const name = query.series ?? names[0];
  const at = (changes) => stockLink(stock.id, "data", { series: name, ...changes });
  const seriesAddress = (one) => `${stock.address}/series/${encodeURIComponent(one)}`;
  const open = query.revision ? [] : checks;
  const revisionLink = ({ revision, series: changed }) =>
    at({ revision, series: changed.includes(name) ? name : changed[0] });
  return html`
    <${OpenChecks} checks=${open} stock=${stock} seriesAddress=${seriesAddress} />
    ${
      name
        ? html`
            <div class="toolbar">
              <nav class="pills" aria-label="Series">
                ${names.map(
                  (one) => html`
                    <a
                      href=${at({ series: one, revision: query.revision })}
                      aria-current=${one === name ? "true" : undefined}
                    >
                      ${one}
                    </a>
                  `,
                )}
              </nav>
              <a class="button" href=${stockLink(stock.id, "import")}>Add files</a>
            </div>
            <${SeriesView}
              key=${name}
              address=${seriesAddress(name)}
              name=${name}
              ageRule=${stock.age_rule}
              query=${query}
              latestLink=${at()}
              checks=${open.filter((check) => check.series === name)}
            />
          `
        : html`<${NeedsData} stock=${stock} />`
    }
    ${
      stock.revision > 0 && html`<${Revisions} owner=${stock.address} linkTo=${revisionLink} />`
    }
  `;
}

export function DataTab({ stock, query }) {
  const { revision } = query;
  const loaded = useLoad(
    () =>
      together({
        checks: get(`${stock.address}/checks`),
        series: get(`${stock.address}/series`, { revision }),
      }),
    [stock.id, revision],
  );
  const show = ({ checks, series }) => html`
    <${Data} stock=${stock} query=${query} checks=${checks.items} series=${series.items} />
  `;
  return html`<${Loaded} from=${loaded} show=${show} />`;
}
