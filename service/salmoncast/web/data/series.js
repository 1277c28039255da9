// One series, as a plot and as a grid whose cells can be changed.

import { DaysChart } from "../charts/season.js";
import { setQuery } from "../lib/address.js";
import { find, write } from "../lib/api.js";
import { capital, words } from "../lib/format.js";
import { useCanWrite } from "../lib/key.js";
import { together, useLoad } from "../lib/load.js";
import { html, useMemo, useState } from "../lib/view.js";
import { Confirm } from "../ui/confirm.js";
import { Download } from "../ui/download.js";
import { Radios, SelectField } from "../ui/fields.js";
import { Card } from "../ui/layout.js";
import { Empty, Loaded, Notice } from "../ui/notices.js";
import { CellEditor } from "./editor.js";
import { Grid } from "./grid.js";
import { isMonthly, layOut } from "./layout.js";
import { PasteDialog } from "./paste.js";
import { SeriesPlot } from "./plot.js";

/** The series that count fish, and what their years are. */
const COUNTS = new Map([
  ["returns", "Return year"],
  ["harvest", "Return year"],
  ["spawners", "Spawning year"],
]);
const ARRANGEMENTS = [
  ["return", "Return year"],
  ["brood", "Brood year"],
];

function Key({ editable, totals, older }) {
  return html`
    <p class="hint">
      ${
        editable &&
        `Click a cell to correct, confirm or blank it, or move with the arrow keys and press Enter. A row or
        block from a spreadsheet can be pasted at any cell.`
      }
      Values are shown rounded; point at one for all its digits.
      ${older ? "• marks what this revision changed." : "! marks a flagged value, and ✓ a confirmed one."}
      ${totals && "≥ marks a total with an age missing."}
    </p>
  `;
}

function Values({ address, series, before, checks, query, ageRule, neededBy }) {
  const { name, observations } = series;
  const [editing, setEditing] = useState(null);
  const editable = useCanWrite() && !query.revision;
  const monthly = isMonthly(observations);
  const daily = observations[0].date && !monthly;
  const seasons = daily ? [...new Set(observations.map((row) => row.year))].reverse() : null;
  const season = seasons && (seasons.find((year) => year === Number(query.year)) ?? seasons[0]);
  const hasBroods = !seasons && name !== "spawners" && observations.some((row) => row.age);
  const byBrood = hasBroods && query.by === "brood";
  const spare = editable && !byBrood;
  const grid = useMemo(
    () => layOut(observations, { byBrood, ageRule, season, monthly, checks, before, spare }),
    [series, byBrood, ageRule, season, editable, JSON.stringify(checks)],
  );
  const heading = season ? "Date" : byBrood ? "Brood year" : (COUNTS.get(name) ?? "Year");
  const totals = COUNTS.has(name) && grid.columns.filter((column) => column.age).length > 1;
  const paste = (text, start) => setEditing({ text, start });
  const actions = html`
    ${editable && html`<button type="button" onClick=${() => setEditing({})}>Add a value</button>`}
    <${Download} address="${address}/export" query=${{ revision: query.revision }} name="${name}.csv">
      Download CSV
    <//>
  `;
  return html`
    <${Card} title=${capital(words(name))} actions=${actions}>
      <div class="toolbar">
        ${
          hasBroods &&
          html`
            <${Radios}
              label="Arrange by"
              choices=${ARRANGEMENTS}
              value=${byBrood ? "brood" : "return"}
              onChange=${(by) => setQuery({ by })}
            />
          `
        }
        ${
          seasons &&
          html`
            <${SelectField}
              label="Year"
              choices=${seasons}
              value=${season}
              onChange=${(year) => setQuery({ year })}
            />
          `
        }
      </div>
      ${
        byBrood &&
        observations.some((row) => !row.age) &&
        html`<${Notice}>Values with no age have no brood year, and are not shown here.<//>`
      }
      ${
        season
          ? html`<${DaysChart} rows=${observations.filter((row) => row.year === season)} name=${name} />`
          : html`
              <${SeriesPlot}
                grid=${grid}
                monthly=${monthly}
                counts=${COUNTS.has(name)}
                heading=${heading}
                name=${capital(words(name))}
              />
            `
      }
      <${Grid}
        label="${name} by ${heading.toLowerCase()}"
        heading=${heading}
        grid=${grid}
        totals=${totals}
        showYear=${Number(query.year)}
        onOpen=${editable ? setEditing : undefined}
        onPaste=${editable ? paste : undefined}
      />
      <div class="actions foot">
        <${Key} editable=${editable} totals=${totals} older=${query.revision} />
        ${
          editable &&
          html`
            <${Confirm}
              kind="plain"
              verb="Delete the series"
              question="Delete the series “${name}”?"
              consequence="${neededBy ?? "New forecasts cannot use it."} Earlier revisions keep it."
              action=${() => write("DELETE", address, null, { "If-Match": `"${series.revision}"` })}
            />
          `
        }
      </div>
      ${
        editing?.start &&
        html`
          <${PasteDialog}
            address=${address}
            series=${series}
            grid=${grid}
            heading=${heading}
            ...${editing}
            onClose=${() => setEditing(null)}
          />
        `
      }
      ${
        editing &&
        !editing.start &&
        html`
          <${CellEditor}
            address=${address}
            series=${series}
            place=${editing.place}
            checks=${editing.checks}
            begun=${editing.typed}
            onPasteBlock=${editing.place && ((text) => paste(text, editing))}
            onClose=${() => setEditing(null)}
          />
        `
      }
    <//>
  `;
}

/** `query` may give a `revision`, `by=brood`, and a `year` to show. */
export function SeriesView({ address, name, query, latestLink, ageRule, neededBy, checks = [] }) {
  const { revision } = query;
  const loaded = useLoad(
    () =>
      together({
        series: find(address, { revision }),
        before: revision && find(address, { revision: revision - 1 }),
      }),
    [address, revision],
  );
  function show({ series, before }) {
    if (!series) return html`<${Card}><${Empty}>There are no values of “${name}” here.<//><//>`;
    return html`
      <${Values}
        neededBy=${neededBy}
        address=${address}
        series=${series}
        before=${revision && (before?.observations ?? [])}
        checks=${checks}
        query=${query}
        ageRule=${ageRule}
      />
    `;
  }
  return html`
    ${
      revision &&
      html`
        <${Notice}>
          This is revision ${revision}, which cannot be changed.
          <a href=${latestLink}>Go to the latest data</a>
        <//>
      `
    }
    <${Loaded} from=${loaded} show=${show} />
  `;
}
