// This file runs in the browser. What it stores outlives a reload, and goes when the tab closes.
// A browser may refuse to store anything, and the chat must work all the same.

export function readFromTab<T>(name: string, orElse: T): T {
  try {
    return JSON.parse(sessionStorage.getItem(name) ?? "null") ?? orElse;
  } catch {
    return orElse;
  }
}

export function storeInTab(name: string, value: unknown): void {
  try {
    sessionStorage.setItem(name, JSON.stringify(value));
  } catch {}
}
