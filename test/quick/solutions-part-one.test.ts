import { allSteps } from "../../shared/checker/steps.ts";
import { testSolutions } from "./solutions.ts";

testSolutions(allSteps().filter(({ number }) => number <= 7));
