// Data checks: values that may be slips. They warn, and never change anything.

import { stockLink } from "../lib/address.js";
import { get, noteWrite } from "../lib/api.js";
import { capital, plural, words } from "../lib/format.js";
import { useCanWrite } from "../lib/key.js";
import { useLoad } from "../lib/load.js";
import { html, useState } from "../lib/view.js";
import { Action } from "../ui/form.js";
import { Card } from "../ui/layout.js";
import { Loaded, Notice, Prose, Sentences } from "../ui/notices.js";
import { asRow, CellEditor, patchSeries } from "./editor.js";
import { concerns, placeText } from "./layout.js";

const KINDS = {
  outlier: "Unusual value",
  unit_shift: "Change of level or unit",
  zero_run: "Run of zero",
  repeated_year: "Repeated year",
  incomplete_year: "Incomplete year",
  negative_count: "Negative count",
  future_date: "Date still to come",
  zero_days: "Days of zero",
  daily_outlier: "Unusual day",
};

function Corrector({ check, address, onClose }) {
  const place = { year: check.year, date: check.dates?.[0], age: check.age };
  const show = (series) => html`
    <${CellEditor} address=${address} series=${series} place=${place} checks=${[check]} onClose=${onClose} />
  `;
  return html`<${Loaded} from=${useLoad(() => get(address), [address])} show=${show} />`;
}

function Check({ check, stock, address }) {
  const [editing, setEditing] = useState(false);
  const canWrite = useCanWrite();
  const where = `${check.series}, ${placeText({ ...check, date: check.dates?.[0] })}`;

  /** The series, provided that the stock's data is still what the check was made on. */
  async function seriesAsChecked() {
    const series = await get(address);
    if (series.revision <= stock.revision) return series;
    noteWrite();
    throw new Error("Somebody else has just changed this series. Look at it again.");
  }
  async function confirm() {
    const series = await seriesAsChecked();
    const flagged = series.observations.filter((row) => concerns(check, row));
    const rows = flagged.length ? flagged : series.observations.filter((row) => row.year === check.year);
    await patchSeries(
      address,
      series,
      rows.map((row) => ({ ...asRow(row), confirmed: true })),
    );
  }
  const oneCell = check.age != null || !stock.series.find((one) => one.name === check.series)?.ages.length;
  return html`
    <li>
      <div>
        <strong>${KINDS[check.code] ?? capital(words(check.code))}: ${where}</strong>
        <p><${Prose} text=${check.message} /></p>
      </div>
      <div class="actions">
        ${
          oneCell && canWrite
            ? html`
                <button type="button" aria-label="Correct it: ${where}" onClick=${() => setEditing(true)}>
                  Correct it
                </button>
              `
            : html`
                <a
                  class="button"
                  href=${stockLink(stock.id, "data", { series: check.series, year: check.year })}
                >
                  Show the year
                </a>
              `
        }
        <${Action} label="It is right: ${where}" action=${confirm}>It is right<//>
      </div>
      ${
        editing && html`<${Corrector} check=${check} address=${address} onClose=${() => setEditing(false)} />`
      }
    </li>
  `;
}

export function OpenChecks({ checks, stock, seriesAddress }) {
  if (!checks.length) return null;
  return html`
    <${Card}
      title="${plural(checks.length, "data check")} to look at"
      about="Forecasts use these values as they stand. Correct each one, or confirm that it is right."
    >
      <ul class="checks">
        ${checks.map(
          (check) => html`
            <${Check}
              key="${check.code} ${check.series} ${placeText(check)} ${check.dates}"
              check=${check}
              stock=${stock}
              address=${seriesAddress(check.series)}
            />
          `,
        )}
      </ul>
    <//>
  `;
}

/** The checks that came with a result or a file. */
export function CheckNotice({ checks, stockId }) {
  if (!checks?.length) return null;
  return html`
    <${Notice} kind="warning">
      <strong>${plural(checks.length, "value")} in the data may be wrong.</strong>
      ${stockId && html`<a href=${stockLink(stockId, "data")}>Look at the data</a>`}
      <${Sentences}
        items=${checks.map((check) => (check.stock ? `${check.stock}: ${check.message}` : check.message))}
      />
    <//>
  `;
}
