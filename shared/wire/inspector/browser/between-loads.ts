/**
 * Gives what this tab's last page left under `name`, and leaves what `next` gives in its turn.
 * It is stored only between two loads, so "Duplicate tab" has nothing to copy.
 */
export function betweenLoads(name: string, next: () => string): string | undefined {
  try {
    const left = sessionStorage.getItem(name) ?? undefined;
    sessionStorage.removeItem(name);
    addEventListener("pagehide", () => sessionStorage.setItem(name, next()));
    addEventListener("pageshow", () => sessionStorage.removeItem(name));
    return left;
  } catch {
    return undefined;
  }
}
