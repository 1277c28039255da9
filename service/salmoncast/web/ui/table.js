// A table of results, which scrolls sideways on a narrow screen.

import { html } from "../lib/view.js";

/**
 * A column is `{ title, cell(row), numeric, minor }`. The first names its row. A `minor` one is left out on a
 * phone, and a false one always.
 */
export function Table({ label, columns, rows, rowKey, rowClass }) {
  const [first, ...rest] = columns.filter(Boolean);
  const kind = (column) => [column.numeric && "numeric", column.minor && "minor"].filter(Boolean).join(" ");
  return html`
    <div class="scroll" tabindex="0" role="group" aria-label=${label}>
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
    </div>
  `;
}

/** A heading that only screen readers meet, for a column of buttons or pictures. */
export const unseen = (text) => html`<span class="unseen">${text}</span>`;
/** A second, smaller line in a cell. */
export const aside = (text) => text && html`<span class="aside">${text}</span>`;
