// The plots that the server draws for a finished job.

import { getFile } from "../lib/api.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { Loaded } from "./notices.js";

/** An image cannot carry the key, and the page's policy allows `data:` addresses. */
export async function plotSource(address, name) {
  const svg = await (await getFile(`${address}/plots/${name}.svg`)).text();
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

/** It scrolls sideways on a narrow screen, so that its text stays legible. */
export function Plot({ address, name, description }) {
  const loaded = useLoad(() => plotSource(address, name), [address, name], { once: true });
  const show = (source) => html`
    <div class="scroll" tabindex="0" role="group" aria-label="Plot">
      <img class="plot" src=${source} alt=${description} />
    </div>
  `;
  return html`<${Loaded} from=${loaded} show=${show} />`;
}
