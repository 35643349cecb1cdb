/** A whole number from the environment. A wrong one stops the server before it starts. */
export function numberSetting(name: string, usual: number, max = 1_000_000_000, min = 0): number {
  const value = process.env[name]?.trim();
  if (!value) return usual;
  if (/^\d+$/.test(value) && Number(value) >= min && Number(value) <= max) return Number(value);
  const range = `from ${min} to ${max}`;
  throw new Error(`${name} must be a whole number ${range}, not ${JSON.stringify(value)}.`);
}
