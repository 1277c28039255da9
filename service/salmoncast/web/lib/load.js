// Reading from the server inside a view.

import { writes } from "./api.js";
import { onceAdmitted } from "./key.js";
import { useEffect, useState } from "./view.js";

const [BUSY_PAUSE, IDLE_PAUSE] = [1500, 15_000];
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** Calls `again` after `pause`, or on coming back to the tab. A hidden tab asks the server nothing. */
function later(again, pause) {
  const inView = () => document.hidden || again();
  const timer = setTimeout(inView, pause);
  document.addEventListener("visibilitychange", inView);
  return () => {
    clearTimeout(timer);
    document.removeEventListener("visibilitychange", inView);
  };
}

/**
 * Runs `read` when `inputs` change, and again after every write unless `once` is set.
 *
 * An answer is only ever returned for the inputs that it was read with. That is what keeps a number from
 * standing beside settings that did not make it. `earlier` is the last answer for any inputs.
 *
 * With `live`, it keeps reading while the page is open, and does so quickly while `live(data)` is true. That is
 * for lists. What a form edits must not be live, or a colleague's change would pass for the one that was seen.
 */
export function useLoad(read, inputs, { delay = 0, once = false, live = false } = {}) {
  const asked = JSON.stringify(inputs);
  const written = writes.use();
  const [attempt, setAttempt] = useState(0);
  const [answer, setAnswer] = useState({});

  useEffect(() => {
    let wanted = true;
    const timer = setTimeout(async () => {
      try {
        const data = await onceAdmitted(read);
        if (!wanted) return;
        setAnswer(({ earlier }) => {
          const shown = live && same(data, earlier) ? earlier : data; // so that charts are not drawn again
          return { asked, data: shown, earlier: shown };
        });
      } catch (error) {
        if (wanted) setAnswer(({ earlier }) => ({ asked, error, earlier }));
      }
    }, delay);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [asked, attempt, once ? 0 : written]);

  const { data, error } = answer.asked === asked ? answer : {};
  const retry = () => setAttempt((count) => count + 1);
  useEffect(() => {
    if (!live || answer.asked !== asked) return undefined;
    const busy = data && live !== true && live(data);
    return later(retry, busy ? BUSY_PAUSE : IDLE_PAUSE);
  }, [answer, asked]);
  return { data, error, earlier: answer.earlier, retry };
}

/** Like `Promise.all`, for an object's values. */
export async function together(promises) {
  const values = await Promise.all(Object.values(promises));
  return Object.fromEntries(Object.keys(promises).map((name, index) => [name, values[index]]));
}
