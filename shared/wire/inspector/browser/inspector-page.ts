import { find } from "../../../chat/find.ts";
import { type Command, STALE, type SwitchStates, type View } from "../protocol.ts";
import { detailsOf } from "./details.ts";
import { drawSequence } from "./sequence.ts";

const RETRY_MS = 1000;
const GATHER_MS = 20;
const HOLD_WORDS = {
  off: "Hold the next socket",
  armed: "Will hold the next socket",
  holding: "Release the socket",
};

const key = document.currentScript?.dataset.key;
const connection = find("#connection", HTMLElement);
const diagram = find("#diagram", HTMLElement);
const latency = find("#latency", HTMLSelectElement);
const hold = find("#hold", HTMLButtonElement);
const fail = find("#fail", HTMLButtonElement);
const failPoll = find("#fail-poll", HTMLButtonElement);
let socket: WebSocket;
let [undrawn, detailed] = ["", ""];
let switches: SwitchStates | undefined;

function tell(command: Command): void {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(command));
}

function showConnection(state: "connected" | "offline", words: string): void {
  connection.dataset.state = state;
  if (connection.textContent !== words) connection.textContent = words;
  find("#switches", HTMLFieldSetElement).disabled = state === "offline";
}

function drawDetails({ selected }: View): void {
  find("#details", HTMLElement).hidden = !selected;
  // Drawing again would lose what the learner has selected to copy.
  if (!selected || JSON.stringify(selected) === detailed) return;
  detailed = JSON.stringify(selected);
  find("#details-content", HTMLElement).replaceChildren(...detailsOf(selected));
}

function draw(view: View): void {
  showConnection("connected", "Live");
  for (const [name, amount] of Object.entries(view.counts)) {
    find(`#${name}`, HTMLElement).textContent = amount.toLocaleString("en");
  }
  if (view.switches.latencyMs !== switches?.latencyMs) latency.value = `${view.switches.latencyMs}`;
  switches = view.switches;
  latency.dataset.state = switches.latencyMs > 0 ? "armed" : "off";
  hold.dataset.state = switches.hold;
  hold.textContent = HOLD_WORDS[switches.hold];
  fail.dataset.state = switches.fail ? "armed" : "off";
  fail.textContent = switches.fail ? "Will fail the next request" : "Fail the next request";
  failPoll.dataset.state = switches.failPoll ? "armed" : "off";
  failPoll.textContent = switches.failPoll ? "Will fail the next poll" : "Fail the next poll";
  drawDetails(view);
  drawSequence(view);
}

/** Views can come faster than a slow computer draws them, so only the newest is drawn. */
function drawSoon(view: string): void {
  if (!undrawn) {
    setTimeout(() => {
      const newest = undrawn;
      undrawn = "";
      if (socket.readyState === WebSocket.OPEN) draw(JSON.parse(newest));
    }, GATHER_MS);
  }
  undrawn = view;
}

function connect(): void {
  socket = new WebSocket(`ws://${location.host}/_wire/traffic?${key}`);
  socket.onmessage = ({ data }) => drawSoon(data);
  socket.onclose = ({ code }) => {
    if (code === STALE) return location.reload();
    showConnection("offline", "The step is not running");
    setTimeout(connect, RETRY_MS);
  };
}

const selectedRow = () => diagram.querySelector<HTMLButtonElement>("[aria-current]");

function select(row?: HTMLButtonElement | null): void {
  selectedRow()?.removeAttribute("aria-current");
  row?.setAttribute("aria-current", "true");
  (row ?? diagram).focus();
  tell({ command: "select", id: Number(row?.value ?? 0) });
}

// The diagram is one stop for the Tab key, however many rows it has. Arrow keys move within it.
diagram.addEventListener("keydown", (event) => {
  const rows = [...diagram.querySelectorAll("button")];
  const at = rows.indexOf(selectedRow() ?? document.createElement("button"));
  const moves: Record<string, number> = {
    ArrowUp: at === -1 ? -1 : Math.max(0, at - 1),
    ArrowDown: at === -1 ? -1 : Math.min(rows.length - 1, at + 1),
    Home: 0,
    End: -1,
  };
  if (!(event.key in moves)) return;
  event.preventDefault();
  select(rows.at(moves[event.key]));
});
diagram.addEventListener("click", ({ target }) => {
  const row = target instanceof Element && target.closest("button");
  if (row) select(row);
});
addEventListener("keydown", (event) => event.key === "Escape" && selectedRow() && select());
find("#close", HTMLButtonElement).onclick = () => select();

latency.onchange = () => tell({ command: "latency", ms: Number(latency.value) });
hold.onclick = () => tell({ command: switches?.hold === "off" ? "hold" : "release" });
fail.onclick = () => tell({ command: switches?.fail ? "spare" : "fail" });
failPoll.onclick = () => tell({ command: switches?.failPoll ? "spare-poll" : "fail-poll" });
find("#cut", HTMLButtonElement).onclick = () => tell({ command: "cut" });
find("#clear", HTMLButtonElement).onclick = () => tell({ command: "clear" });
connect();
