// What trials are written with.
export * from "./endings.ts";
export * from "./expect.ts";
export * from "./serve.ts";
export * from "./surroundings.ts";
