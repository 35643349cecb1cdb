import { proveSteps } from "./proofs.ts";

await proveSteps(2, 4);
