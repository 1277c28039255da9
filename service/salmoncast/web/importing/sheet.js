// The sheet itself, with each column's role above it, and where its table lies.

import { month as monthName, plural } from "../lib/format.js";
import { html } from "../lib/view.js";
import { SelectField, TextField } from "../ui/fields.js";
import { unseen } from "../ui/table.js";
import {
  AGED,
  areaOf,
  COUNTS,
  entryAt,
  letter,
  rangeOf,
  reaches,
  ROLES,
  turned,
  VALUES,
  withEntry,
  withRole,
} from "./mapping.js";
import { ANSWERS } from "./question.js";

const MOST_COLUMNS = 100;
const SEPARATORS = [
  [",", "Commas"],
  [";", "Semicolons"],
  ["\t", "Tabs"],
  ["|", "Bars"],
  [" ", "Spaces"],
];
const ORIENTATIONS = [
  ["down", "Down a column"],
  ["across", "Across the header"],
];
const HEADER_HEIGHTS = [[0, "No header"], ...[1, 2, 3, 4].map((rows) => [rows, plural(rows, "row")])];
const MONTHS = Array.from({ length: 12 }, (_, index) => [index + 1, monthName(Date.UTC(2001, index, 15))]);
const DAYS = ["date", "day", "day_of_year", "month"];
const YEARS = ["return_year", "brood_year", "year", "water_year"];

const has = (mapping, roles) => mapping.columns.some((one) => roles.includes(one.role));
const options = (pairs) => pairs.map(([value, text]) => html`<option value=${value}>${text}</option>`);

/** The menu of one column or row, and whatever else its role needs. */
function Role({ mapping, place, name, onChange }) {
  const entry = entryAt(mapping, place);
  const change = (next) => onChange(withEntry(mapping, next));
  const set =
    (field, read = String) =>
    (event) =>
      change({ ...entry, [field]: event.target.value.trim() ? read(event.target.value.trim()) : undefined });
  const typed = (field, label, hint) => html`
    <input
      type="text"
      autocomplete="off"
      aria-label="${label} of ${name}"
      placeholder=${hint}
      value=${entry[field] ?? ""}
      onInput=${set(field)}
    />
  `;
  const [isValue, dated] = [VALUES.includes(entry.role), has(mapping, DAYS)];
  const byYear = entry.year || (dated && !has(mapping, YEARS) && !mapping.year && !has(mapping, ["date"]));
  const byMonth = entry.month || (has(mapping, ["day"]) && !has(mapping, ["month"]) && !mapping.month);
  const offered = (role) => role !== "heading" || (mapping.orientation === "across" && place.column);
  return html`
    <div class=${entry.role === "ignore" ? "role unread" : "role"}>
      <select
        aria-label="Role of ${name}"
        value=${entry.role}
        onChange=${(event) => change(withRole(entry, event.target.value))}
      >
        <option value="ignore">Not read</option>
        ${Object.entries(ROLES).map(
          ([group, roles]) => html`
            <optgroup label=${group}>
              ${options(Object.entries(roles).filter(([role]) => offered(role)))}
            </optgroup>
          `,
        )}
      </select>
      ${entry.role === "value" && !has(mapping, ["series"]) && typed("series", "Series", "Its name")}
      ${(entry.age || (AGED.includes(entry.role) && !dated && !has(mapping, ["age", "ocean_age"]))) && typed("age", "Age", "All ages")}
      ${
        entry.role === "age_share" &&
        html`
          <select aria-label="Whole of ${name}" value=${entry.series ?? "returns"} onChange=${set("series")}>
            ${options(["returns", "spawners", "harvest"].map((series) => [series, `of the ${series}`]))}
          </select>
        `
      }
      ${isValue && dated && (byYear || /\d{4}/.test(name)) && typed("year", "Year", "Its year")}
      ${
        isValue &&
        byMonth &&
        html`
          <select aria-label="Month of ${name}" value=${entry.month ?? ""} onChange=${set("month", Number)}>
            ${options([["", "Its month"], ...MONTHS])}
          </select>
        `
      }
      ${
        ([...COUNTS, "total"].includes(entry.role) || (isValue && entry.unit)) &&
        html`
          <select aria-label="Unit of ${name}" value=${entry.unit ?? "fish"} onChange=${set("unit")}>
            ${options(Object.entries(ANSWERS.unit))}
          </select>
        `
      }
    </div>
  `;
}

function Cells({ view, mapping, onChange }) {
  const area = areaOf(mapping.range) ?? areaOf(view.mapping.range);
  const widest = Math.max(area.right + 1, ...view.rows.map(({ cells }) => cells.findLastIndex(Boolean) + 1));
  const columns = Array.from({ length: Math.min(widest, MOST_COLUMNS) }, (_, index) => letter(index));
  const across = mapping.orientation === "across";
  const lastOfHeader = area.top + mapping.header_rows - 1;
  const header = (mapping.header_rows && view.rows.find(({ row }) => row === lastOfHeader)?.cells) || [];
  const isYear = (index) =>
    across && /\d{4}/.test(header[index] ?? "") && reaches(area, { column: columns[index] });
  const isRead = (place) => reaches(area, place) && entryAt(mapping, place).role !== "ignore";
  const read = columns.map((column, index) => isYear(index) || isRead({ column }));
  const role = (place, name) =>
    html`<${Role} mapping=${mapping} place=${place} name=${name} onChange=${onChange} />`;
  const kind = (row) => (!reaches(area, { row }) ? "outside" : row <= lastOfHeader ? "header" : undefined);
  return html`
    <div class="scroll sheet" tabindex="0" role="group" aria-label="The sheet">
      <table aria-label="The sheet">
        <thead>
          <tr>
            <th scope="col">${unseen("Row")}</th>
            ${across && html`<th scope="col">${unseen("Role")}</th>`}
            ${columns.map(
              (column, index) => html`
                <th key=${column} scope="col">
                  <span class="letter">${column}</span>
                  ${!isYear(index) && role({ column }, `column ${column}${header[index] ? `, ${header[index]}` : ""}`)}
                </th>
              `,
            )}
          </tr>
        </thead>
        <tbody>
          ${view.rows.map(
            ({ row, cells }, at) => html`
              ${
                row > (view.rows[at - 1]?.row ?? 0) + 1 &&
                html`
                  <tr class="gap">
                    <td colspan=${columns.length + 1 + across}>
                      ${plural(row - view.rows[at - 1].row - 1, "row")} not shown
                    </td>
                  </tr>
                `
              }
              <tr key=${row} class=${kind(row)}>
                <th scope="row">${row}</th>
                ${across && html`<td>${row >= lastOfHeader && reaches(area, { row }) && role({ row }, `row ${row}`)}</td>`}
                ${columns.map((_, index) => html`<td class=${read[index] ? undefined : "unread"}>${cells[index]}</td>`)}
              </tr>
            `,
          )}
        </tbody>
      </table>
    </div>
    ${widest > MOST_COLUMNS && html`<p class="hint">Only the first ${MOST_COLUMNS} of its ${widest} columns are shown.</p>`}
  `;
}

/** A year or month for the whole table: a number, or the cell that holds it. */
const fixed = (text) => (/^\d+$/.test(text.trim()) ? Number(text) : text.trim() || undefined);

function Frame({ view, mapping, onChange, onSheet }) {
  const area = areaOf(mapping.range);
  const bind = (field, read = (value) => value) => ({
    value: mapping[field],
    onChange: (value) => onChange({ ...mapping, [field]: read(value) }),
  });
  const tops = view.rows.map(({ row, cells }) => [
    row,
    `${row}: ${cells.filter(Boolean).join(", ").slice(0, 24)}`,
  ]);
  function moveTop(top) {
    const years = (area?.top ?? top) + mapping.header_rows - 1;
    const columns = mapping.columns.map((one) =>
      one.row === years ? { ...one, row: top + mapping.header_rows - 1 } : one,
    );
    onChange({ ...mapping, columns, range: rangeOf({ ...(area ?? areaOf(view.mapping.range)), top }) });
  }
  return html`
    <div class="fields frame">
      ${view.sheets.length > 1 && html`<${SelectField} label="Sheet" choices=${view.sheets} value=${mapping.sheet} onChange=${onSheet} />`}
      ${!view.sheets.length && html`<${SelectField} label="Cells are parted by" choices=${SEPARATORS} ...${bind("separator")} />`}
      <${SelectField}
        label=${mapping.header_rows ? "Header row" : "First row"}
        choices=${tops}
        value=${area?.top}
        onChange=${moveTop}
      />
      <${SelectField} label="Header height" choices=${HEADER_HEIGHTS} ...${bind("header_rows")} />
      <${TextField} label="Range" hint="Such as B3:E, or B3:E40." ...${bind("range")} />
      <${SelectField}
        label="Years run"
        choices=${ORIENTATIONS}
        value=${mapping.orientation}
        onChange=${(way) => onChange(turned(mapping, way))}
      />
      ${
        (mapping.year || !has(mapping, YEARS)) &&
        html`<${TextField}
          label="Year of all rows"
          hint="If no column has it: 2025, or a cell."
          ...${bind("year", fixed)}
        />`
      }
      ${
        (mapping.month || (has(mapping, ["day"]) && !has(mapping, ["month"]))) &&
        html`<${TextField} label="Month of all rows" hint="1 to 12, or a cell." ...${bind("month", fixed)} />`
      }
    </div>
  `;
}

/** `view` has the cells. `onChange` gets the edited mapping, and `onSheet` the name of another sheet. */
export function Sheet({ view, mapping, onChange, onSheet }) {
  return html`
    <${Frame} view=${view} mapping=${mapping} onChange=${onChange} onSheet=${onSheet} />
    <${Cells} view=${view} mapping=${mapping} onChange=${onChange} />
  `;
}
