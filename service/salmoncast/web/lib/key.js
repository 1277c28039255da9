// The API key, and what it allows.

import { signal } from "./signal.js";
import { createContext, useContext } from "./view.js";

/** Two installations can share a host, under different prefixes. */
const ITEM = `salmoncast key ${location.pathname}`;

export const apiKey = signal(sessionStorage.getItem(ITEM) ?? localStorage.getItem(ITEM));
/** True once the server has asked for a key, or has refused the one that was sent. */
export const keyWanted = signal(false);

export function keepKey(key, remember) {
  forgetKey();
  (remember ? localStorage : sessionStorage).setItem(ITEM, key);
  apiKey.set(key);
  keyWanted.set(false);
}

export function forgetKey() {
  sessionStorage.removeItem(ITEM);
  localStorage.removeItem(ITEM);
  apiKey.set(null);
}

export const CanWrite = createContext(true);
export const useCanWrite = () => useContext(CanWrite);
