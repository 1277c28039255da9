// A row or block from a spreadsheet. Where each value would go is shown first, and all are stored as one revision.

import { exact, plural } from "../lib/format.js";
import * as parse from "../lib/parse.js";
import { html } from "../lib/view.js";
import { Radios } from "../ui/fields.js";
import { Form, Submit, useDraft } from "../ui/form.js";
import { Dialog } from "../ui/layout.js";
import { Notice } from "../ui/notices.js";
import { Table } from "../ui/table.js";
import { asRow, patchSeries } from "./editor.js";
import { placeKey, placeText } from "./layout.js";

const YEAR = /^(18|19|20|21)\d\d$/;
const CHANGES = [
  { title: "Where", cell: ({ place }) => placeText(place) },
  { title: "Now", numeric: true, cell: ({ stored }) => exact(stored?.value) },
  { title: "Pasted", numeric: true, cell: ({ value }) => exact(value) },
];

/** Spreadsheets part cells by tabs, and end the last row too. */
function blockOf(text) {
  const lines = text.replace(/[\r\n]+$/, "").split(/\r\n|\r|\n/);
  return lines.map((line) => line.split("\t").map((cell) => cell.trim()));
}

const isYears = (title) => /year/i.test(title);
const isBrood = (title) => /brood/i.test(title);

/**
 * The block's `lines`, and the grid's column for each cell of a line, if its first row names ages or months.
 * Its ages may then be in any order. A column of totals is not read.
 */
function byHeadings([titles, ...lines], grid) {
  const plain = (title) => title.toLowerCase().replace(/^age\s*/, "");
  const named = titles.map((title) => grid.columns.findIndex((one) => plain(one.title) === plain(title)));
  return lines.length > 0 && named.some((index) => index >= 0) ? { titles, lines, named } : null;
}

/**
 * The ways to find each pasted line's row, as `[name, label]`. The grid runs from the newest down and most
 * spreadsheets from the oldest, and a count can look like a year, so where there are several the user says.
 */
function waysToRead({ lines: block, titles }, grid, start, heading) {
  const hasYears = grid.byYear && block.every((line) => line.length > 1 && YEAR.test(line[0]));
  const years = ["years", `The first column holds the ${heading.toLowerCase()}s`];
  if (hasYears && titles && isYears(titles[0])) return [years];
  const others = block.length > 1 && [
    ["later", `The first row is ${start.row}, and later ones follow`],
    ["earlier", `The first row is ${start.row}, and earlier ones follow`],
  ];
  return [
    ...(hasYears ? [years] : []),
    ...(others || [["later", `They are all values of ${start.row}`]]),
  ];
}

/** The places of the row that the line at `index` fills. */
function placesFor(line, index, way, grid, start) {
  const from = grid.rows.findIndex((row) => row.title === start.row);
  const step = way === "later" ? index : -index;
  if (grid.byYear) {
    const year = way === "years" ? Number(line[0]) : grid.rows[from].year + step;
    return grid.columns.map((column) => column.place(year));
  }
  const row = grid.rows[from - step];
  if (!row) throw new Error("The block runs past the days in the table. Add new days from a file.");
  return row.cells.map((cell) => cell.place);
}

function valueOf(text, line, column) {
  try {
    return parse.number(text);
  } catch {
    throw new Error(`“${text}”, in row ${line + 1} under ${column.title}, is not a number.`);
  }
}

/** The index of the grid's column for the cell at `offset` in a line, or null if it holds no value. */
function columnFor(offset, { titles, named }, way, grid, start, heading) {
  if (way === "years" && offset === 0) {
    if (titles && isYears(titles[0]) && isBrood(titles[0]) !== isBrood(heading))
      throw new Error(`The block is by “${titles[0]}”, and the table by ${heading.toLowerCase()}.`);
    return null;
  }
  if (titles) {
    if (named[offset] >= 0) return named[offset];
    if (/^total/i.test(titles[offset])) return null;
    throw new Error(`The table has no column “${titles[offset] ?? ""}”.`);
  }
  const first = grid.columns.findIndex((column) => column.title === start.column);
  const index = first + offset - (way === "years" ? 1 : 0);
  if (index < grid.columns.length) return index;
  const room = plural(grid.columns.length - first, "column");
  throw new Error(`The block is too wide: the table has ${room} from ${start.column} on. Leave out any total.`);
}

/** An empty cell changes nothing, since unknown is not zero and a slip of the mouse must not blank a value. */
function changesOf(block, way, { grid, start, series, heading }) {
  const stored = new Map(series.observations.map((row) => [placeKey(row), row]));
  const given = new Map();
  block.lines.forEach((line, index) => {
    const places = placesFor(line, index, way, grid, start);
    line.forEach((text, offset) => {
      const at = parse.isBlank(text) ? null : columnFor(offset, block, way, grid, start, heading);
      if (at === null) return;
      const [column, place] = [grid.columns[at], places[at]];
      if (given.has(placeKey(place))) throw new Error(`The block has ${placeText(place)} twice.`);
      given.set(placeKey(place), { place, stored: stored.get(placeKey(place)), value: valueOf(text, index, column) });
    });
  });
  return [...given.values()].filter((change) => change.value !== change.stored?.value);
}

function Preview({ changes }) {
  if (!changes.length) return html`<p>It holds nothing that differs from what is stored.</p>`;
  const replaced = changes.filter((change) => change.stored);
  return html`
    <p>
      ${plural(changes.length - replaced.length, "value")} would be added, and ${replaced.length} replaced.
      ${replaced.some((change) => change.stored.se != null) && "Standard errors stay as they are."}
    </p>
    <div class="preview"><${Table} label="Pasted values" columns=${CHANGES} rows=${changes} /></div>
  `;
}

/** `start` is the grid's cell for the block's first value. */
export function PasteDialog({ address, series, grid, heading, start, text, onClose }) {
  const lines = blockOf(text);
  const block = byHeadings(lines, grid) ?? { lines };
  const ways = waysToRead(block, grid, start, heading);
  const { draft, bind } = useDraft({ way: ways.length === 1 ? ways[0][0] : null });
  let changes, refusal;
  try {
    changes = draft.way && changesOf(block, draft.way, { grid, start, series, heading });
  } catch (error) {
    refusal = error.message;
  }
  const rows = () => changes.map(({ place, stored, value }) => ({ ...asRow(stored ?? place), value }));
  return html`
    <${Dialog} title="Paste into ${series.name}" onClose=${onClose}>
      <${Form} action=${() => patchSeries(address, series, rows()).then(onClose)}>
        ${ways.length > 1 && html`<${Radios} label="How is it to be read?" choices=${ways} ...${bind("way")} />`}
        ${refusal && html`<${Notice} kind="error">${refusal}<//>`}
        ${changes && html`<${Preview} changes=${changes} />`}
        <div class="actions">
          <${Submit} disabled=${!changes?.length}>Save as one revision<//>
          <button type="button" class="plain" onClick=${onClose}>Cancel</button>
        </div>
      <//>
    <//>
  `;
}
