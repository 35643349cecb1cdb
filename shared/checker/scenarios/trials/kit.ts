// What trials are written with.
export { fail } from "../../finding.ts";
export * from "./endings.ts";
export * from "./expect.ts";
export * from "./printed.ts";
export * from "./serve.ts";
export * from "./surroundings.ts";
export * from "./unawaited.ts";
