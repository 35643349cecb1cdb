import { proveSteps } from "./proofs.ts";

await proveSteps(0, 2);
