// Which addresses a page can reach. Whatever it names, its traffic goes only to its lane on the wire.
import { type ClientRequest, get, type IncomingMessage } from "node:http";
import { json } from "node:stream/consumers";

/** Something that a page asked for, and that a browser at the reviewer's desk would not get. */
export interface Slip {
  mistake: "cors-missing" | "wrong-port" | "deployed-address";
  address: string;
  /** Why, as a sentence. */
  reason: string;
}

export interface Network {
  /** The ports of localhost on which the app's servers listen, each server's main one first. */
  ports: number[];
  /** The folder that a file server has at the page's origin, if no server of the app is there. */
  site?: string;
  /** A slip is noted, and the traffic then goes to the app's own server all the same. */
  isLenient: boolean;
  /** The first of each kind for each origin. */
  slips: Slip[];
  /** The address in the page's address bar. */
  url: string;
  /** The port of the page's lane on the wire. */
  port: number;
  /** Every address that the page has asked for, as it wrote it. */
  asked: string[];
  /** Its requests that are not over, to be dropped when the page closes. */
  open: Set<ClientRequest>;
}

/** Each port that a server takes when it is given no PORT, with the one that it has in its place. */
export type DefaultPorts = Record<number, number>;

/** A lane answers a request for this path with the `DefaultPorts`. */
export const DEFAULT_PORTS = "/default-ports:";

/** The browser itself ended a request. The wire's limits know nothing of it. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly isCors = false,
  ) {
    super(message);
  }
}

const LOCAL_HOSTS = ["localhost", "127.0.0.1", "0.0.0.0", "[::1]"];
const defaultPorts = new WeakMap<Network, Promise<DefaultPorts>>();

export const isLocal = (address: URL): boolean => LOCAL_HOSTS.includes(address.hostname);

/** The same address with `http` for `ws`, and `https` for `wss`. */
export const asHttp = (address: URL | string): URL => new URL(`${address}`.replace(/^ws/, "http"));

/** What a request's first line has of an address. A "?" with nothing after it stays. */
export const pathOf = ({ href }: URL): string => href.replace(/^\w+:\/\/[^/]*|#.*/g, "");

/** Notes what a browser would refuse. Unless the network is lenient, this refuses it too. */
export function slip(network: Network, mistake: Slip["mistake"], at: URL, reason: string): void {
  const isKnown = network.slips.some(
    (each) => each.mistake === mistake && asHttp(each.address).origin === asHttp(at).origin,
  );
  if (!isKnown) network.slips.push({ mistake, address: at.href, reason });
  if (!network.isLenient) throw new Refusal(reason, mistake === "cors-missing");
}

/** Throws if the page cannot reach this address. Otherwise it says whose origin that is. */
export async function reach(network: Network, address: URL): Promise<"own" | "other"> {
  const [page, { origin, protocol, hostname, host }] = [new URL(network.url), asHttp(address)];
  if (!/^https?:$/.test(protocol)) throw new Refusal(`${address} is not a web address.`);
  if (origin === page.origin) return "own";
  if (!isLocal(address)) {
    slip(network, "deployed-address", address, `${host} is not this computer.`);
    return "other";
  }

  const isSecure = protocol === "https:";
  const asked = Number(address.port) || (isSecure ? 443 : 80);
  const port = network.ports.includes(asked) ? asked : (await defaultPortsOf(network))[asked];
  if (port && !isSecure)
    return `http://${hostname}:${port}` === trueOrigin(network) ? "own" : "other";

  const reason = port
    ? `The server on port ${asked} has no certificate, so ${address.protocol}// cannot reach it.`
    : `No server listens on port ${asked}. The app listens on ${network.ports.join(" and ")}.`;
  if (port && !network.isLenient) throw new Refusal(reason);
  slip(network, "wrong-port", address, reason);
  // With its address mended, a page that the server serves would need no CORS.
  return network.site ? "other" : "own";
}

/** A server may ignore the port that it is given. A browser then has its page from the port it took. */
function trueOrigin({ url, site, ports }: Network): string {
  const page = new URL(url);
  if (!site && isLocal(page) && !ports.includes(Number(page.port))) page.port = `${ports[0]}`;
  return page.origin;
}

/** The checks give a server its port. A page may rightly name the one that it would take by itself. */
function defaultPortsOf(network: Network): Promise<DefaultPorts> {
  const ask = async (): Promise<DefaultPorts> => {
    const options = { host: "127.0.0.1", port: network.port, path: DEFAULT_PORTS, agent: false };
    const reply = await new Promise<IncomingMessage>((resolve, reject) => {
      get(options, resolve).on("error", reject);
    });
    return (await json(reply)) as DefaultPorts;
  };
  const ports = defaultPorts.get(network) ?? ask();
  defaultPorts.set(network, ports);
  return ports;
}
