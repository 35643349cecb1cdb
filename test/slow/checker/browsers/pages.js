// Each of these is the script of one small page. It shows what it finds, a line at a time.
const show = (...words) => document.querySelector("#shown").append(`${words.join(" ")}\n`);
const at = (origin, path, query) => `${origin}/${path}?${new URLSearchParams(query)}`;
const own = (path, query) => at("", path, query);
const other = (path, query) => at(`http://localhost:${PORTS.OTHER}`, path, query);
const next = (target, type) => new Promise((done) => target.addEventListener(type, done));
const JSON_POST = { method: "POST", headers: { "Content-Type": "application/json" }, body: "{}" };
const ANYONE = { origin: "*" };

async function ask(address, init) {
  try {
    const reply = await fetch(address, init);
    const { type, status, ok, redirected, headers } = reply;
    show(type, status, ok, redirected, headers.get("x-secret"), await reply.text());
  } catch (error) {
    show(error.name);
  }
}

async function askByXhr(method, address, { body, prepare } = {}) {
  const xhr = new XMLHttpRequest();
  const events = new Set();
  xhr.onreadystatechange = () => events.add(xhr.readyState);
  for (const type of ["loadstart", "load", "error", "abort", "timeout"]) {
    xhr[`on${type}`] = () => events.add(type);
  }
  const ended = next(xhr, "loadend");
  xhr.open(method, address);
  prepare?.(xhr);
  xhr.send(body);
  await ended;
  show(...events, xhr.status, JSON.stringify(xhr.response), xhr.getResponseHeader("X-Secret"));
}

/** Shows a stream's events, up to its `errors`th error. */
async function hear(address, errors = 1) {
  const source = new EventSource(address);
  source.onopen = () => show("open", source.readyState);
  source.onmessage = ({ data, lastEventId }) => show(JSON.stringify(data), lastEventId);
  source.addEventListener("like", ({ type, data }) => show(type, data));
  source.onerror = () => show("error", source.readyState);
  for (let i = 0; i < errors; i++) await next(source, "error");
  source.close();
}

async function talk(address) {
  const socket = new WebSocket(address);
  socket.onopen = () => socket.send("Hello");
  socket.onerror = () => show("error");
  socket.onmessage = ({ data }) => {
    show(data);
    socket.send("Bye");
  };
  const { code, reason } = await next(socket, "close");
  show(socket.url, code, reason);
}

export const pages = {
  async "its own origin"() {
    await ask(own("a"));
    await ask(own("b", { status: 404 }), JSON_POST);
    await ask(own("c"), { method: "DELETE", body: "Zoë", headers: { Cookie: "a=1", "X-A": "1" } });
    await ask(own("d", { status: 204 }));
    await ask(new Request(own("e"), { method: "PUT", body: "1" }));
  },

  async "another origin"() {
    await ask(other("a"));
    await ask(other("b", ANYONE));
    await ask(other("c", { origin: "echo", expose: "X-Secret" }));
    await ask(other("d", { origin: "http://localhost" }));
    await ask(other("e", { origin: `${location.origin}/` }));
    await ask(other("f", { status: 404 }));
    await ask(other("g"), { method: "POST", body: "It is sent, and its reply is hidden" });
    await ask(`http://127.0.0.1:${PORTS.OWN}/h`);
  },

  async preflights() {
    await ask(other("a"), JSON_POST);
    await ask(other("b", ANYONE), JSON_POST);
    await ask(other("c", { ...ANYONE, headers: "X-A, Content-Type" }), JSON_POST);
    await ask(other("d", { ...ANYONE, headers: "*" }), JSON_POST);
    await ask(other("e", { ...ANYONE, headers: "*", preflight: 404 }), JSON_POST);
    await ask(other("f", ANYONE), { method: "PUT" });
    await ask(other("g", { ...ANYONE, methods: "GET, PUT" }), { method: "PUT" });
    await ask(other("h", { ...ANYONE, methods: "PATCH" }), { method: "patch" });
    await ask(other("i", { ...ANYONE, headers: "x-b" }), { headers: { "X-B": "1", "X-A": "2" } });
  },

  async "cookies and credentials"() {
    const include = { credentials: "include" };
    await ask(own("a", { cookie: "hidden=1; HttpOnly" }));
    await ask(own("b", { cookie: "open=2" }));
    await ask(own("c", { cookie: "dropped=3" }), { credentials: "omit" });
    await ask(other("d", ANYONE));
    await ask(other("e", ANYONE), include);
    await ask(other("f", { origin: "echo" }), include);
    const trusting = { origin: "echo", credentials: "true" };
    await ask(other("g", trusting), include);
    await ask(other("h", { ...trusting, headers: "*" }), { ...JSON_POST, ...include });
    await talk(`ws://localhost:${PORTS.OTHER}/`);
    show(document.cookie);
  },

  async modes() {
    await ask(other("a"), { mode: "no-cors" });
    await ask(other("b"), { ...JSON_POST, mode: "no-cors" });
    await ask(own("c"), { ...JSON_POST, mode: "no-cors" });
    await ask(other("d", ANYONE), { mode: "same-origin" });
  },

  async redirects() {
    await ask(own("a", { status: 302, to: "/b" }), JSON_POST);
    await ask(own("c", { status: 307, to: "/d" }), JSON_POST);
    await ask(own("e", { status: 302, to: other("f") }));
    await ask(own("g", { status: 302, to: "/h" }), { redirect: "manual" });
  },

  async "addresses that lead nowhere"() {
    await ask(`http://localhost:${PORTS.UNUSED}/a`);
    await ask(`https://localhost:${PORTS.OWN}/b`);
    await ask(`localhost:${PORTS.OWN}/c`);
    await askByXhr("GET", `http://127.0.0.1:${PORTS.UNUSED}/d`);
    await hear(`http://localhost:${PORTS.UNUSED}/e`);
    await talk(`ws://localhost:${PORTS.UNUSED}/f`);
    await talk(`wss://localhost:${PORTS.OWN}/g`);
  },

  async "replies that do not end"() {
    const reader = (await fetch(own("endless"))).body
      .pipeThrough(new TextDecoderStream())
      .getReader();
    show((await reader.read()).value);
    await reader.cancel();
    await ask(own("silent"), { signal: AbortSignal.timeout(1000) });
    const stop = new AbortController();
    const reply = await fetch(own("endless", { again: 1 }), { signal: stop.signal });
    stop.abort();
    await reply.text().catch(({ name }) => show(name));
  },

  async XMLHttpRequest() {
    const json = (xhr) => xhr.setRequestHeader("Content-Type", "application/json");
    const set = (fields) => (xhr) => Object.assign(xhr, fields);
    await askByXhr("GET", own("a"));
    await askByXhr("post", own("b", { status: 400 }), { body: "{}", prepare: json });
    await askByXhr("GET", own("c"), { prepare: set({ responseType: "json" }) });
    await askByXhr("GET", other("d"));
    await askByXhr("POST", other("e", { ...ANYONE, headers: "*" }), { body: "1", prepare: json });
    await askByXhr("GET", other("f", ANYONE), { prepare: set({ withCredentials: true }) });
    await askByXhr("GET", own("silent"), { prepare: set({ timeout: 1000 }) });
    await askByXhr("GET", own("endless"), {
      prepare: (xhr) => xhr.addEventListener("progress", () => setTimeout(() => xhr.abort())),
    });
  },

  async EventSource() {
    const type = "text/event-stream";
    const body = [
      ": a comment\nretry: 50\n\n",
      "data: Zoë\ndata:two\n\n",
      "id: 7\r\nevent: like\r\ndata: 1\r\n\r\n",
      "data\n\nevent: like\n\nid: 8\ndata: never finished\n",
    ].join("");
    await hear(own("a", { type, body }), 2);
    await hear(own("b", { body }));
    await hear(own("c", { type, status: 500 }));
    await hear(other("d", { type, body }));
    await hear(other("e", { type, body, ...ANYONE }), 2);
  },

  async sockets() {
    await talk(`ws://${location.host}/a?since=3`);
    await talk(`ws://127.0.0.1:${PORTS.OTHER}/b`);
    await talk("/c");
    await talk("localhost:1/d").catch(({ name }) => show(name));
  },

  async forms() {
    const markup = `<form><input name="user" value="Zoë B"><button>Send</button></form>
      <dialog><form method="dialog"><button value="joined">Join</button></form></dialog>`;
    document.body.insertAdjacentHTML("beforeend", markup);
    const [form, dialog] = ["form", "dialog"].map((name) => document.querySelector(name));
    await ask(own("a"), { method: "POST", body: new URLSearchParams(new FormData(form)) });
    await ask(other("b", ANYONE), { method: "POST", body: new FormData(form) });
    await askByXhr("POST", own("c"), { body: new Blob(["{}"], { type: "application/json" }) });
    dialog.showModal();
    show(dialog.open);
    const closed = next(dialog, "close");
    dialog.querySelector("button").click();
    await closed;
    show(dialog.open, dialog.returnValue);
  },

  async "binary frames"() {
    const socket = new WebSocket("/");
    await next(socket, "open");
    socket.send(new Blob(["Zoë"]));
    const { data } = await next(socket, "message");
    show(data instanceof Blob, await data.text(), (await data.arrayBuffer()).byteLength);
    socket.binaryType = "arraybuffer";
    socket.send(new TextEncoder().encode("Zoë"));
    const { data: bytes } = await next(socket, "message");
    show(bytes instanceof ArrayBuffer, new TextDecoder().decode(bytes));
  },

  async "a form's fields"() {
    document.body.insertAdjacentHTML(
      "beforeend",
      '<form><input id="words" value="a"><input name="name" value="b"></form><p id="reset"></p>',
    );
    const [form] = document.forms;
    show(form.words.value, form.name.value, typeof form.reset, form.other);
  },

  async "a plain script's names"() {
    window.onerror = (_message, _file, _line, _column, error) => show(error.name);
    const run = (text) =>
      document.body.append(Object.assign(document.createElement("script"), { text }));
    for (const name of ["name", "status", "top", "history", "closed", "parent", "length"]) {
      run(`var ${name} = [1]; show("${name}", typeof ${name}, Array.isArray(${name}));`);
    }
    for (const name of ["top", "location", "window", "document", "origin", "event"]) {
      run(`const ${name} = 1; show("${name} is free");`);
    }
    for (const name of ["status", "history", "close", "navigation"]) {
      run(`function ${name}() { return 1; } show("${name}", ${name}());`);
    }
  },

  async "small things"() {
    const { port1, port2 } = new MessageChannel();
    port1.start();
    port2.postMessage("Hello");
    show((await next(port1, "message")).data, crypto.randomUUID().length);
    for (const Observer of [ResizeObserver, IntersectionObserver]) {
      const [entry] = await new Promise((done) => new Observer(done).observe(document.body));
      show(entry.target.localName, Observer === ResizeObserver || entry.isIntersecting);
    }
    await next(document.body.animate([], 1), "finish");
    show(JSON.stringify(Object.groupBy(new Set([1, 2, 3]), (n) => n % 2)));
    new Audio().pause();
    await ask("data:text/plain,Hello");
  },
};

globalThis.play = (name) =>
  pages[name]()
    .catch((error) => show("The page threw", error))
    .then(() => show("The end"));
