// How a file was read, and what storing it would change.

import { CheckNotice } from "../data/checks.js";
import { placeText } from "../data/layout.js";
import { exact, NOTHING, plural, whole, words } from "../lib/format.js";
import { html } from "../lib/view.js";
import { Fold } from "../ui/layout.js";
import { Badge, Notice, Sentences, Warnings } from "../ui/notices.js";
import { aside, Table } from "../ui/table.js";
import { forThePage } from "./wording.js";

const FEW_CORRECTIONS = 12;
/** A spreadsheet's formulas leave many decimals, which are stored but would only crowd the table. */
const short = (value) => exact(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(5)));
const withError = (value, se) => `${short(value)}${se == null ? "" : ` ± ${short(se)}`}`;
const WHERE = {
  title: "Where",
  cell: (row) =>
    html`${row.series}, ${placeText(row)}${row.by_hand && html` <${Badge} kind="warning">Entered by hand<//>`}`,
};
const STORED = { title: "Stored", numeric: true, cell: (row) => exact(row.value) };
const IN_FILE = {
  title: "Becomes",
  numeric: true,
  cell: (row) => (row.new_value == null ? "blank" : exact(row.new_value)),
};
const ERROR = {
  title: "Standard error",
  numeric: true,
  cell: ({ se, new_se: next }) =>
    se !== next && `${se == null ? "none" : exact(se)} becomes ${next == null ? "none" : exact(next)}`,
};
const YEAR_TITLES = { brood: "Brood year", return: "Return year" };

/** A file for a new stock has no `changes`: all of it is added. */
function changeOf(report, series) {
  return (
    report.changes?.find((one) => one.series === series.name) ?? {
      added: series.count,
      corrected: 0,
      removed: 0,
    }
  );
}

function SeriesTable({ report }) {
  const changing = report.changes?.some((one) => one.corrected || one.removed);
  const count = (kind) => (series) => whole(changeOf(report, series)[kind] || null);
  const columns = [
    { title: "Series", cell: (series) => series.name },
    { title: "Years", cell: (series) => `${series.first_year} to ${series.last_year}` },
    { title: "Ages", minor: true, cell: (series) => series.ages.join(", ") || NOTHING },
    { title: "Added", numeric: true, cell: count("added") },
    changing && { title: "Corrected", numeric: true, cell: count("corrected") },
    changing && { title: "Removed", numeric: true, cell: count("removed") },
  ];
  return html`<${Table} label="What will change" columns=${columns} rows=${report.series} />`;
}

function howRead({ sheet, year_type: yearType, measure }) {
  return [
    sheet && `It was read from the sheet “${sheet}”.`,
    yearType === "brood" && "Its rows are brood years. Each age is stored under the year that it returned.",
    yearType === "return" && "Its rows are return years.",
    measure && `Its returns count the ${words(measure)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function CutShort({ shown, of, which = "first" }) {
  return (
    shown < of && html`<p class="hint">Only the ${which} ${whole(shown)} of ${whole(of)} are listed.</p>`
  );
}

/** Laid out as the file is: a row for each of its years or dates, and a column for each series and age. */
function Additions({ report: { additions, totals, year_type: yearType, series } }) {
  const byWhen = new Map();
  for (const row of additions) {
    const when = row.date ?? row.file_year;
    byWhen.set(when, { ...byWhen.get(when), [[row.series, row.age]]: row });
  }
  const rows = [...byWhen].sort(([a], [b]) => String(b).localeCompare(String(a)));
  const valueOf = (row) =>
    row && html`${withError(row.value, row.se)}${row.blanked_by_hand && aside("blanked by hand")}`;
  const columns = series
    .toSorted((a, b) => a.ages.length - b.ages.length)
    .flatMap(({ name, ages }) => [...ages, null].map((age) => [name, age]))
    .filter((key) => rows.some(([, cells]) => cells[key]))
    .map(([name, age]) => ({
      title: age ? html`${name} ${aside(`age ${age}`)}` : name,
      numeric: true,
      cell: ([, cells]) => valueOf(cells[[name, age]]),
    }));
  const when = {
    title: additions[0].date ? "Date" : (YEAR_TITLES[yearType] ?? "Year"),
    cell: ([text]) => text,
  };
  return html`
    <${Fold} title="Values to be added (${whole(totals.additions)})" open>
      <div class="added">
        <${Table} label="Values to be added" columns=${[when, ...columns]} rows=${rows} />
      </div>
      <${CutShort} shown=${additions.length} of=${totals.additions} which="latest" />
    <//>
  `;
}

function Details({ report }) {
  const { corrections = [], stale = [], cautions = [], ignored, changes, totals } = report;
  const cautioned = cautions.map((one) => one.message);
  const warnings = report.warnings.filter((text) => !cautioned.includes(text));
  const same = changes?.every((one) => !one.added && !one.corrected && !one.removed);
  return html`
    ${
      cautions.length > 0 &&
      html`<${Notice} kind="error"
        ><strong>Look before you store it.</strong><${Sentences} items=${cautioned}
      /><//>`
    }
    <p class="about">${howRead(report)}</p>
    <${SeriesTable} report=${report} />
    ${same && html`<${Notice}>Every value in this file is stored already.<//>`}
    <${Warnings} items=${warnings.map(forThePage)} />
    <${CheckNotice} checks=${report.checks} />
    ${totals.additions > 0 && html`<${Additions} report=${report} />`}
    ${
      corrections.length > 0 &&
      html`
        <${Fold}
          title="Stored values that change (${whole(totals.corrections)})"
          open=${corrections.length <= FEW_CORRECTIONS || corrections[0].by_hand}
        >
          <${Table}
            label="Stored values that change"
            columns=${[WHERE, STORED, IN_FILE, corrections.some((row) => row.se !== row.new_se) && ERROR]}
            rows=${corrections}
          />
          <${CutShort} shown=${corrections.length} of=${totals.corrections} />
        <//>
      `
    }
    ${
      stale.length > 0 &&
      html`
        <${Fold} title="Stored values that the file lacks">
          <p>
            They stay, unless you tick “Remove stored values that the file lacks” under “Change how it is
            read”.
          </p>
          <${Table} label="Stored values that the file lacks" columns=${[WHERE, STORED]} rows=${stale} />
          <${CutShort} shown=${stale.length} of=${totals.stale} />
        <//>
      `
    }
    ${
      ignored.length > 0 &&
      html`<${Fold} title="Left out (${ignored.length})"
        ><${Sentences} items=${ignored.map(forThePage)}
      /><//>`
    }
  `;
}

export function Reading({ report }) {
  return html`
    <h3>What will change</h3>
    <${Details} report=${report} />
  `;
}

/** A file of many stocks. */
export function Readings({ stocks }) {
  const total = (kind) => (stock) =>
    whole(stock.changes.reduce((sum, change) => sum + change[kind], 0) || null);
  const notes = (stock) => stock.warnings.length + stock.checks.length;
  const columns = [
    {
      title: "Stock",
      cell: (stock) => html`
        ${stock.stock ?? stock.id} ${stock.created && html`<${Badge}>New<//>`}${aside(stock.id)}
      `,
    },
    { title: "Series", minor: true, cell: (stock) => stock.series.map((one) => one.name).join(", ") },
    { title: "Added", numeric: true, cell: total("added") },
    { title: "Corrected", numeric: true, cell: total("corrected") },
    { title: "Removed", numeric: true, cell: total("removed") },
  ];
  return html`
    <h3>What will change in ${plural(stocks.length, "stock")}</h3>
    <${Table} label="Stocks in the file" columns=${columns} rows=${stocks} />
    ${stocks.map(
      (stock) => html`
        <${Fold}
          key=${stock.id}
          lazy
          title=${html`
            How ${stock.stock ?? stock.id} was read
            ${notes(stock) > 0 && html`<${Badge} kind="warning">${plural(notes(stock), "warning")}<//>`}
          `}
        >
          <${Details} report=${stock} />
        <//>
      `,
    )}
  `;
}
