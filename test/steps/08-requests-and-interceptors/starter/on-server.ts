import { explainErrors, logCalls, validate } from "../../shared/chat/service/interceptors.ts";
import { roundTrip } from "../../shared/chat/service/round-trip.ts";
import { Service, type ServiceOptions } from "../../shared/chat/service/service.ts";
import { chain } from "./chain.ts";
import { createRequests } from "./requests.ts";

/** The server that every later step adds to. */
export function createService(options: ServiceOptions): Service {
  const service = new Service({ chain, createRequests }, options);
  service.use(logCalls(), explainErrors, validate(service));
  return service.add(roundTrip);
}
