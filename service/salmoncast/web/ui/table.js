// A table of results, which scrolls sideways on a narrow screen.

import { html, useLayoutEffect, useRef, useState } from "../lib/view.js";

const AT_FIRST = 6;

/** Holds a table, and says so when some of its columns are out of sight. */
export function Scroller({ kind = "", children, ...attributes }) {
  const holder = useRef(null);
  const [hidden, setHidden] = useState("");
  function measure() {
    const { scrollLeft, scrollWidth, clientWidth } = holder.current;
    const sides = [scrollLeft > 1 && "left", scrollWidth - clientWidth - scrollLeft > 1 && "right"];
    setHidden(sides.filter(Boolean).join(" and "));
  }
  useLayoutEffect(() => {
    const watcher = new ResizeObserver(() => holder.current && measure());
    [holder.current, holder.current.querySelector("table")].forEach((element) => watcher.observe(element));
    return () => watcher.disconnect();
  }, []);
  return html`
    ${hidden && html`<p class="hint more" aria-hidden="true">Scroll sideways: there are more columns to the ${hidden}.</p>`}
    <div ref=${holder} class="scroll ${kind}" onScroll=${measure} ...${attributes}>${children}</div>
  `;
}

/**
 * A column is `{ title, cell(row), numeric, minor }`. The first names its row. A `minor` one is left out on a
 * phone, and a false one always.
 */
export function Table({ label, columns, rows, rowKey, rowClass }) {
  const [first, ...rest] = columns.filter(Boolean);
  const kind = (column) => [column.numeric && "numeric", column.minor && "minor"].filter(Boolean).join(" ");
  return html`
    <${Scroller} tabindex="0" role="group" aria-label=${label}>
      <table aria-label=${label}>
        <thead>
          <tr>
            ${[first, ...rest].map(
              (column) => html`<th scope="col" class=${kind(column)}>${column.title}</th>`,
            )}
          </tr>
        </thead>
        <tbody>
          ${rows.map(
            (row, index) => html`
              <tr key=${rowKey?.(row) ?? index} class=${rowClass?.(row)}>
                <th scope="row" class=${kind(first)}>${first.cell(row)}</th>
                ${rest.map((column) => html`<td class=${kind(column)}>${column.cell(row)}</td>`)}
              </tr>
            `,
          )}
        </tbody>
      </table>
    <//>
  `;
}

/** A table whose rows come newest first. It shows the first few, with a button for the rest. */
export function LatestRows({ rows, ...table }) {
  const [all, setAll] = useState(false);
  return html`
    <${Table} ...${table} rows=${all ? rows : rows.slice(0, AT_FIRST)} />
    ${
      !all &&
      rows.length > AT_FIRST &&
      html`
        <div class="actions foot">
          <button type="button" onClick=${() => setAll(true)}>Show the latest ${rows.length}</button>
        </div>
      `
    }
  `;
}

/** A heading that only screen readers meet, for a column of buttons or pictures. */
export const unseen = (text) => html`<span class="unseen">${text}</span>`;
/** A second, smaller line in a cell. */
export const aside = (text) => text && html`<span class="aside">${text}</span>`;
