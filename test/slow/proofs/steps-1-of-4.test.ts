import { proveSteps } from "./proofs.ts";

await proveSteps(1, 4);
