import { readFileSync } from "node:fs";
import { decodeText } from "./decode-text.js";

export { decodeText };

export function readText(file: string | URL): string {
  return decodeText(readFileSync(file));
}
