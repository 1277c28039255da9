// A series as a grid that works like a spreadsheet: arrow keys move, and Enter or a click opens a cell.

import { exact, rounder } from "../lib/format.js";
import { html, useEffect, useLayoutEffect, useRef, useState } from "../lib/view.js";
import { Scroller } from "../ui/table.js";
import { rowTotal } from "./layout.js";

const PAGE_ROWS = 10;
const MANY_COLUMNS = 9;
const BEGINS_A_NUMBER = /^[-\d.]$/;
const MOVES = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE_ROWS, 0],
  PageDown: [PAGE_ROWS, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};
const within = (index, length) => Math.max(0, Math.min(index, length - 1));
const indexOf = (items, title) => Math.max(0, items.findIndex((item) => item.title === title));

function markOf({ stored, checks, changed, was }) {
  if (checks.length) return { kind: "flagged", sign: "!", text: "flagged" };
  if (changed)
    return { kind: "changed", sign: "•", text: was ? `changed from ${exact(was.value)}` : "added" };
  return stored?.confirmed ? { kind: "confirmed", sign: "✓", text: "confirmed" } : null;
}

function Cell({ cell, rounded, ...attributes }) {
  const mark = markOf(cell);
  const { stored, was, changed } = cell;
  const replaced = changed && was && was.value !== stored?.value;
  const show = replaced && rounded(was.value) === rounded(stored?.value) ? exact : rounded;
  const title = cell.checks[0]?.message ?? mark?.text ?? (stored && exact(stored.value));
  return html`
    <td class="numeric ${mark?.kind ?? ""}" title=${title} ...${attributes}>
      ${mark && html`<span class="sign" aria-hidden="true">${mark.sign}</span>`}
      ${replaced && html`<s aria-hidden="true">${show(was.value)}</s>`}
      ${stored ? show(stored.value) : html`<span class="unseen">blank</span>`}
      ${mark && html`<span class="unseen">${mark.text}</span>`}
    </td>
  `;
}

function Total({ row, rounded }) {
  const total = rowTotal(row);
  return html`<td class="numeric total">${total && `${total.whole ? "" : "≥ "}${rounded(total.sum)}`}</td>`;
}

/** Scrolls sideways, where it must, to the age with the most fish. */
function showMainAge(body, { columns, rows }) {
  const sums = columns.map((_, c) => rows.reduce((sum, row) => sum + (row.cells[c].stored?.value ?? 0), 0));
  const [scroller, { cells }] = [body.closest(".scroll"), body.rows[0]];
  const main = cells[1 + sums.indexOf(Math.max(...sums))];
  const room = scroller.clientWidth - cells[cells.length - 1].offsetWidth;
  scroller.scrollLeft = main.offsetLeft + main.offsetWidth - room;
}

/**
 * `onOpen(cell)` and `onPaste(text, cell)` are left out where nothing can be changed. The cell that they get
 * has its `row` and `column`, and what was `typed` if that opened it.
 */
export function Grid({ label, heading, grid, totals, showYear, onOpen, onPaste }) {
  const { columns, rows } = grid;
  const body = useRef(null);
  // By title, since saving a value can add a row above the cursor, or a column before it.
  const [cursor, setCursor] = useState({});
  const [atRow, atColumn] = [indexOf(rows, cursor.row), indexOf(columns, cursor.column)];
  const rounded = rounder(rows.flatMap((row) => row.cells.map((cell) => cell.stored?.value ?? 0)));
  const cellAt = (r, c) => ({ ...rows[r].cells[c], row: rows[r].title, column: columns[c].title });
  const placeOf = (element) => [element.parentElement.sectionRowIndex, element.cellIndex - 1];

  useLayoutEffect(() => {
    if (totals) showMainAge(body.current, grid);
  }, []);
  useEffect(() => {
    const index = rows.findIndex((row) => row.title === String(showYear));
    body.current.rows[index]?.cells[1].focus();
  }, [showYear]);
  useLayoutEffect(() => {
    // A cell cannot be typed in, so browsers send its paste to the document.
    function paste(event) {
      if (!onPaste || !body.current.contains(document.activeElement)) return;
      event.preventDefault();
      onPaste(event.clipboardData.getData("text/plain"), cellAt(...placeOf(document.activeElement)));
    }
    document.addEventListener("paste", paste);
    return () => document.removeEventListener("paste", paste);
  });

  function onKeyDown(event) {
    const [r, c] = placeOf(event.target);
    const move = MOVES[event.key];
    const typing = BEGINS_A_NUMBER.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey;
    if (move) {
      const row = event.currentTarget.rows[within(r + move[0], rows.length)];
      row.cells[1 + within(c + move[1], columns.length)].focus();
    } else if (["Enter", "F2", " "].includes(event.key)) onOpen?.(cellAt(r, c));
    else if (typing && !rows[r].cells[c].stored) onOpen?.({ ...cellAt(r, c), typed: event.key });
    else return;
    event.preventDefault();
  }
  return html`
    <${Scroller} kind="tall">
      <table
        role="grid"
        class="grid ${onOpen ? "editable" : ""} ${columns.length > MANY_COLUMNS ? "tight" : ""}"
        aria-label=${label}
        aria-readonly=${!onOpen}
      >
        <thead>
          <tr>
            <th scope="col">${heading}</th>
            ${columns.map(({ title }) => html`<th scope="col" class="numeric">${title}</th>`)}
            ${totals && html`<th scope="col" class="numeric total">Total</th>`}
          </tr>
        </thead>
        <tbody ref=${body} onKeyDown=${onKeyDown}>
          ${rows.map(
            (row, r) => html`
              <tr key=${row.title}>
                <th scope="row">${row.title}</th>
                ${row.cells.map(
                  (cell, c) => html`
                    <${Cell}
                      key=${columns[c].title}
                      cell=${cell}
                      rounded=${rounded}
                      tabindex=${r === atRow && c === atColumn ? 0 : -1}
                      onFocus=${() => setCursor({ row: row.title, column: columns[c].title })}
                      onClick=${() => onOpen?.(cellAt(r, c))}
                    />
                  `,
                )}
                ${totals && html`<${Total} row=${row} rounded=${rounded} />`}
              </tr>
            `,
          )}
        </tbody>
      </table>
    <//>
  `;
}
