// Sending a file, which the browser can read only for as long as it is as it was when chosen.

import { Problem, upload } from "../lib/api.js";

export const FILE_CHANGED = "file_changed";

/** `request` is `{ file, query, mapping, headers }`, and `more` adds to its query. */
export async function sendFile(address, { file, query, mapping, headers }, more) {
  try {
    return await upload(address, file, { ...query, ...more }, { mapping, headers });
  } catch (error) {
    if (
      error.status !== 0 ||
      (await file
        .slice(0, 1)
        .arrayBuffer()
        .catch(() => null))
    )
      throw error;
    const detail = `${file.name} has been saved again or moved since you chose it, so nothing was stored.`;
    throw new Problem({ code: FILE_CHANGED, detail });
  }
}
