// Small pictures for table cells. The numbers that they show stand beside them.

import { html } from "../lib/view.js";

const across = (share) => `${100 * Math.max(0, Math.min(1, share))}%`;

/** A point and its interval, on a scale from zero to `most`. An interval that goes further fades out. */
export function RangeBar({ point, interval, most }) {
  const [left, right] = [interval?.lower ?? point, interval?.upper ?? point].map((value) => value / most);
  return html`
    <span class="range-bar" aria-hidden="true">
      <span
        class=${right > 1 ? "reach cut" : "reach"}
        style=${{ left: across(left), right: across(1 - right) }}
      ></span>
      ${point <= most && html`<span class="point" style=${{ left: across(point / most) }}></span>`}
    </span>
  `;
}

export function ShareBar({ share }) {
  return html`
    <span class="share-bar" aria-hidden="true"><span style=${{ width: across(share) }}></span></span>
  `;
}
