// Reading from the server inside a view.

import { writes } from "./api.js";
import { useEffect, useState } from "./view.js";

/**
 * Runs `read` when `inputs` change, and again after every write unless `once` is set.
 *
 * An answer is only ever returned for the inputs that it was read with. That is what keeps a number from
 * standing beside settings that did not make it. `earlier` is the last answer for any inputs.
 */
export function useLoad(read, inputs, { delay = 0, once = false } = {}) {
  const asked = JSON.stringify(inputs);
  const written = writes.use();
  const [attempt, setAttempt] = useState(0);
  const [answer, setAnswer] = useState({});

  useEffect(() => {
    let wanted = true;
    const timer = setTimeout(async () => {
      try {
        const data = await read();
        if (wanted) setAnswer({ asked, data, earlier: data });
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
  return { data, error, earlier: answer.earlier, retry: () => setAttempt(attempt + 1) };
}

/** Like `Promise.all`, for an object's values. */
export async function together(promises) {
  const values = await Promise.all(Object.values(promises));
  return Object.fromEntries(Object.keys(promises).map((name, index) => [name, values[index]]));
}
