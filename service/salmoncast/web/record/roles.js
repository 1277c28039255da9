// What the caller's role allows, beyond storing data and running jobs.

import { caller } from "../lib/api.js";

/** Only an admin issues, withdraws, deletes a stock or renames a region. */
export const useIsAdmin = () => caller.use()?.role === "admin";

export const by = (name) => (name ? ` by ${name}` : "");
