import { headerOf } from "../../../wire/events.ts";
import { type App, fail, type Page, start } from "../kit.ts";

/** Some mistakes with the websocket package show only as the error that it throws. */
export function crashMeans(message: string): string | undefined {
  if (message.includes("protocol was not requested")) return "echo-protocol";
  if (message.includes("must specify an httpServer")) return "other-library-api";
  if (message.includes("EADDRINUSE")) return "wrong-server-listens";
  return undefined;
}

/** Starts a server whose crash may come from the way that it handles a handshake. */
export async function startForHandshake(): Promise<App> {
  const app = await start({ crashMeans });
  app.crashMeans = (message) => {
    const isAccepted = app.wire.events.some(({ status }) => status === 101);
    const isNoConnection = /\.(sendUTF|send|on) is not a function/.test(message);
    return isNoConnection && !isAccepted ? "accept-not-called" : crashMeans(message);
  };
  return app;
}

/** A browser closes a socket whose server names none of the subprotocols that the page asked for. */
export function expectProtocolAgreed(page: Page): void {
  const [asked, given] = ["request", "response"].map((kind) =>
    page.traffic().find((event) => event.socket && event.kind === kind),
  );
  const protocol = asked && headerOf(asked, "sec-websocket-protocol");
  if (!protocol || given?.status !== 101 || headerOf(given, "sec-websocket-protocol")) return;
  const got = `The page asked for "${protocol}", and the server named none. So the browser closed the socket.`;
  fail({ mistake: "echo-protocol", expected: "both sides name one subprotocol, or none", got });
}

/** The checks lead every port of localhost to the server. A real browser would find nobody there. */
export async function expectOwnPort(page: Page): Promise<void> {
  const portsOf = ({ server }: App): number[] => server.listeners.map(({ asked }) => asked);
  const ports = [3000, ...portsOf(page.app)];
  const portOf = (address: string): number => Number(new URL(address).port);
  const address = (await page.observe()).asked.find(
    (each) => /^\w+:\/\/(localhost|127\.0\.0\.1):/.test(each) && !ports.includes(portOf(each)),
  );
  if (!address) return;
  // It may be the port that the program takes when it is given none.
  if (portsOf(await start({ env: { PORT: undefined } })).includes(portOf(address))) return;
  const expected = `the page asks its own server, on port ${ports.at(-1)}`;
  fail({ mistake: "wrong-port", expected, got: `It asks for ${address}` });
}

/** Why the server did not accept a handshake. */
export async function whyNoSocket(app: App): Promise<string> {
  const { socketServers } = await app.server.observe();
  const shared = socketServers.find(({ port }) => port === app.server.port);
  if (!shared) return socketServers.length > 0 ? "wrong-server-listens" : "not-attached";
  return shared.listensFor.includes("connection") ? "other-library-api" : "never-accepted";
}

/** For a page that did not reach its server: the socket address that it asked for, if any. */
export async function whereItTried(page: Page): Promise<string> {
  const address = (await page.observe()).asked.find((each) => each.startsWith("ws"));
  if (!address) return "The page opened no socket.";
  return `The page asked for ${address}\nIts server is at ws://localhost:3000/`;
}
