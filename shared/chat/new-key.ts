/** Text that no page has made before. `crypto.randomUUID` is missing on a plain http:// address. */
export function newKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}
