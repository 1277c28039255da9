// The frame around every page: the top bar, the key, and the page that the address names.

import { address, link } from "./lib/address.js";
import { caller, get } from "./lib/api.js";
import { setTimeZone } from "./lib/format.js";
import { apiKey, CanWrite, forgetKey, keyWanted } from "./lib/key.js";
import { useLoad } from "./lib/load.js";
import { html, render, useEffect, useErrorBoundary, useRef } from "./lib/view.js";
import { restoreScroll } from "./lib/visit.js";
import { KeyAgain, KeyPage } from "./pages/key.js";
import { Page } from "./routes.js";
import { Loaded, Notice } from "./ui/notices.js";

const SECTIONS = [
  { title: "Stocks", parts: [], holds: [undefined, "stocks", "forecasts", "comparisons"] },
  { title: "Regions", parts: ["regions"], holds: ["regions", "totals", "batches"] },
  { title: "Covariates", parts: ["covariates"], holds: ["covariates"] },
];

function TopBar({ section, hasKey }) {
  return html`
    <header class="top">
      <div class="column">
        <a class="brand" href=${link([])}>
          <img src="static/icon.svg" alt="" />
          <span>Salmoncast</span>
        </a>
        <nav aria-label="Main">
          ${SECTIONS.map(
            ({ title, parts, holds }) => html`
              <a href=${link(parts)} aria-current=${holds.includes(section) ? "true" : undefined}>${title}</a>
            `,
          )}
          <a class="minor apart" href="docs">API</a>
        </nav>
        ${hasKey && html`<button type="button" onClick=${forgetKey}>Forget key</button>`}
      </div>
    </header>
  `;
}

/** A view that breaks says so, and leaves no half-drawn numbers behind. */
function Guarded({ place, children }) {
  const [error, reset] = useErrorBoundary((broken) => reportError(broken));
  useEffect(reset, [place]);
  return error ? html`<${Notice} kind="error">This page could not be shown: ${error.message}<//>` : children;
}

async function readAccess() {
  const access = await get("access");
  setTimeZone(access.time_zone);
  caller.set(access);
  return access;
}

function Workbench() {
  const [{ parts, query, visit }, key, wanted] = [address.use(), apiKey.use(), keyWanted.use()];
  const [access, allowed] = [useLoad(readAccess, [], { once: true }), caller.use()];
  const [main, opened] = [useRef(null), useRef(false)];
  const place = link(parts);

  useEffect(() => {
    if (opened.current) {
      main.current.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
    opened.current = true;
  }, [place]);
  useEffect(() => restoreScroll(visit), [visit.id]);

  function page() {
    const canWrite = allowed.access !== "read-only";
    return html`
      ${
        !canWrite &&
        html`<${Notice}>This key is read-only. You can look and download, but not change or run anything.<//>`
      }
      <${CanWrite.Provider} value=${canWrite}>
        <${Guarded} key=${link(parts.slice(0, 2))} place=${place}>
          <${Page} parts=${parts} query=${query} />
        <//>
      <//>
    `;
  }
  return html`
    <button type="button" class="skip" onClick=${() => main.current.focus()}>Skip to the page</button>
    <${TopBar} section=${parts[0]} hasKey=${Boolean(key)} />
    <main ref=${main} tabindex="-1" class="column">
      ${wanted && (allowed ? html`<${KeyAgain} />` : html`<${KeyPage} />`)}
      ${(allowed || !wanted) && html`<${Loaded} from=${access} show=${page} />`}
    </main>
  `;
}

// A file that misses the drop zone must not replace the page.
for (const event of ["dragover", "drop"]) {
  addEventListener(event, (drag) => drag.dataTransfer?.types.includes("Files") && drag.preventDefault());
}
render(html`<${Workbench} />`, document.getElementById("workbench"));
