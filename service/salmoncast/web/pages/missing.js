import { link } from "../lib/address.js";
import { html } from "../lib/view.js";
import { PageHead } from "../ui/layout.js";
import { Loaded } from "../ui/notices.js";

export function MissingPage({ what = "page" }) {
  return html`
    <${PageHead} title="No such ${what}" about="It may have been deleted, or its address mistyped." />
    <a class="button" href=${link([])}>See all stocks</a>
  `;
}

/** `Loaded`, for the thing that a whole page is about. */
export function LoadedPage({ what, from, show }) {
  const missing = [404, 422].includes(from.error?.status);
  return missing ? html`<${MissingPage} what=${what} />` : html`<${Loaded} from=${from} show=${show} />`;
}
