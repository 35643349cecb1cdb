import { proveSteps } from "./proofs.ts";

await proveSteps(3, 4);
