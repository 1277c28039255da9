// The reader tells a program what to send. On the page, the sheet and the fields below it do that.

import { html } from "../lib/view.js";
import { Prose } from "../ui/notices.js";

const IN_THE_SHEET = "the menus above the sheet";
const NAMES = [
  [/,? as in `[^`]*=[^`]*`( or `[^`]*=[^`]*`)?/g, ""],
  [/Send a corrected `mapping`, or set `guess` to read the file afresh\./g, `Check ${IN_THE_SHEET}.`],
  [/, or send a `mapping`| or a `mapping`/g, ""],
  [/`columns`|[aA] `mapping`/g, IN_THE_SHEET],
  [/, or PATCH the series with a null value for each/g, ""],
  [/^mapping(\.columns\[\d+\])?(\.\w+)?: /g, ""],
];

export const forThePage = (text) =>
  NAMES.reduce((said, [pattern, words]) => said.replace(pattern, words), text);
export const Said = ({ text }) => html`<${Prose} text=${forThePage(text)} />`;
