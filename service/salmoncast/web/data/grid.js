// A series as a grid that works like a spreadsheet: arrow keys move, and Enter or a click opens a cell.

import { exact } from "../lib/format.js";
import { html, useEffect, useRef, useState } from "../lib/view.js";
import { rowTotal } from "./layout.js";

const PAGE_ROWS = 10;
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

function markOf({ stored, checks, changed, was }) {
  if (checks.length) return { kind: "flagged", sign: "!", text: "flagged" };
  if (changed)
    return { kind: "changed", sign: "•", text: was ? `changed from ${exact(was.value)}` : "added" };
  return stored?.confirmed ? { kind: "confirmed", sign: "✓", text: "confirmed" } : null;
}

function Cell({ cell, ...attributes }) {
  const mark = markOf(cell);
  const { stored, was, changed } = cell;
  return html`
    <td class="numeric ${mark?.kind ?? ""}" title=${cell.checks[0]?.message ?? mark?.text} ...${attributes}>
      ${mark && html`<span class="sign" aria-hidden="true">${mark.sign}</span>`}
      ${changed && was && was.value !== stored?.value && html`<s aria-hidden="true">${exact(was.value)}</s>`}
      ${stored ? exact(stored.value) : html`<span class="unseen">blank</span>`}
      ${mark && html`<span class="unseen">${mark.text}</span>`}
    </td>
  `;
}

function Total({ row }) {
  const total = rowTotal(row);
  return html`<td class="numeric total">${total && `${total.whole ? "" : "≥ "}${exact(total.sum)}`}</td>`;
}

/** `onOpen(cell)` is left out where nothing can be changed. */
export function Grid({ label, heading, grid: { ages, rows }, totals, showYear, onOpen }) {
  const body = useRef(null);
  const [cursor, setCursor] = useState([0, 0]);
  const [atRow, atColumn] = [within(cursor[0], rows.length), within(cursor[1], ages.length)];

  useEffect(() => {
    const index = rows.findIndex((row) => row.title === String(showYear));
    body.current.rows[index]?.cells[1].focus();
  }, [showYear]);

  function onKeyDown(event) {
    const move = MOVES[event.key];
    if (move) {
      const row = event.currentTarget.rows[within(atRow + move[0], rows.length)];
      row.cells[1 + within(atColumn + move[1], ages.length)].focus();
    } else if (["Enter", "F2", " "].includes(event.key)) onOpen?.(rows[atRow].cells[atColumn]);
    else return;
    event.preventDefault();
  }
  const columnTitle = (age) => (age ? `Age ${age}` : ages.length > 1 ? "No age" : "Value");
  return html`
    <div class="scroll tall">
      <table
        role="grid"
        class="grid ${onOpen ? "editable" : ""}"
        aria-label=${label}
        aria-readonly=${!onOpen}
      >
        <thead>
          <tr>
            <th scope="col">${heading}</th>
            ${ages.map((age) => html`<th scope="col" class="numeric">${columnTitle(age)}</th>`)}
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
                      cell=${cell}
                      tabindex=${r === atRow && c === atColumn ? 0 : -1}
                      onFocus=${() => setCursor([r, c])}
                      onClick=${() => onOpen?.(cell)}
                    />
                  `,
                )}
                ${totals && html`<${Total} row=${row} />`}
              </tr>
            `,
          )}
        </tbody>
      </table>
    </div>
  `;
}
