// A new thread does not know TypeScript, even when the one that started it does.
import { register } from "tsx/esm/api";

register({ tsconfig: false });
await import("./worker.ts");
