// Saves or removes one day. The server says what to ask first, and a request can safely be sent again.

import { noteWrite, post } from "../lib/api.js";
import { html, useEffect, useState } from "../lib/view.js";
import { Dialog } from "../ui/layout.js";
import { Sentences } from "../ui/notices.js";

const CLOCK_PAUSE = 30_000;
/** With these, the request may or may not have reached the server. */
const NO_ANSWER = [0, 502, 503, 504];
const lost = (error) => error.status === undefined || NO_ANSWER.includes(error.status);

/** In the user's own time zone. */
export function today() {
  const now = new Date();
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate())).toISOString().slice(0, 10);
}

/** A phone that sleeps runs no timers, so the date is read again whenever the page is looked at. */
export function useToday() {
  const [date, setDate] = useState(today);
  useEffect(() => {
    const look = () => setDate(today());
    const timer = setInterval(look, CLOCK_PAUSE);
    const events = ["visibilitychange", "focusin", "pointerdown"];
    events.forEach((name) => document.addEventListener(name, look));
    return () => {
      clearInterval(timer);
      events.forEach((name) => document.removeEventListener(name, look));
    };
  }, []);
  return date;
}

function Questions({ title, verb, messages, answer }) {
  return html`
    <${Dialog} title=${title} onClose=${() => answer(false)}>
      <${Sentences} items=${messages} />
      <div class="actions foot">
        <button type="button" onClick=${() => answer(false)}>Go back</button>
        <button type="button" class="danger" onClick=${() => answer(true)}>${verb}</button>
      </div>
    <//>
  `;
}

function wording(questions, values) {
  if (Object.values(values).every((value) => value === null))
    return { title: "Remove this day?", verb: "Remove it" };
  return questions.every((one) => one.code === "replaces")
    ? { title: "Replace what is stored?", verb: "Replace it" }
    : { title: "Is this right?", verb: "Save it as it is" };
}

/** Sends it once more if no answer comes. That changes nothing twice, and so tells whether it was stored. */
async function sendDay(address, request) {
  try {
    return await post(address, request).catch((error) =>
      lost(error) ? post(address, request) : Promise.reject(error),
    );
  } catch (error) {
    if (!lost(error)) throw error;
    throw new Error(
      "No answer came, so it is not known whether this was saved. Press the button again when you have a " +
        "signal. Nothing will be saved twice.",
      { cause: error },
    );
  }
}

/** `save(request)` gives the server's reply, or null if the user went back. Put `dialog` on the page. */
export function useDaySaver(stock) {
  const address = `${stock.address}/days`;
  const [asking, setAsking] = useState(null);
  const [unsure, setUnsure] = useState(false);
  const ask = (props) =>
    new Promise((answer) => setAsking({ ...props, answer })).finally(() => setAsking(null));

  async function tryOut(request) {
    try {
      return await post(`${address}?dry_run=true`, request);
    } catch (error) {
      if (!lost(error)) throw new Error(`Nothing was saved. ${error.message}`, { cause: error });
      const outcome = unsure ? "It is still not known whether this was saved" : "Nothing was saved";
      throw new Error(`${outcome}, because the server cannot be reached. Try again when you have a signal.`, {
        cause: error,
      });
    }
  }
  async function save(request) {
    const { questions, changed } = await tryOut(request);
    // The server's day may have begun before the user's.
    const asked = [...questions];
    const adds = changed.some((name) => request.values[name] !== null);
    if (adds && request.date > today() && !questions.some((one) => one.code === "future_date"))
      asked.push({ code: "future_date", message: "This day is still to come." });
    const messages = asked.map((one) => one.message);
    if (asked.length && !(await ask({ ...wording(asked, request.values), messages }))) return null;
    setUnsure(true);
    const reply = await sendDay(address, {
      ...request,
      replaces: Object.fromEntries(questions.map((one) => [one.series, one.stored])),
      confirmed: questions.some((one) => one.code !== "replaces"),
    });
    setUnsure(false);
    noteWrite();
    return { ...reply, already: !changed.length };
  }
  return { save, dialog: asking && html`<${Questions} ...${asking} />` };
}
