import { proveSteps } from "./proofs.ts";

await proveSteps(4, 4);
