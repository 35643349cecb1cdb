import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { libraryAt } from "../../../shared/checker/browser/cdn.ts";
import { fileAt, fromSite } from "../../../shared/checker/browser/site.ts";
import { missingApiIn, missingScriptIn } from "../../../shared/checker/run/evidence.ts";
import { elsewhere } from "../../support/checking.ts";
import { useOwnPages } from "../../support/own-pages.ts";

const start = useOwnPages();
const SAY =
  "<p></p><script>const say = (word) => document.querySelector('p').append(word + ' ');</script>";

test("a site finds a file as Windows would, and never one outside itself", async () => {
  const folder = elsewhere({ "secret.txt": "", "web/Chat/index.html": "", "web/café 1.js": "" });
  const site = join(folder, "web");
  expect(fileAt(site, "/chat")).toBe(join(site, "Chat", "index.html"));
  expect(fileAt(site, "/CAF%C3%89%201.js")).toBe(join(site, "café 1.js"));
  for (const path of [
    "/../secret.txt",
    "/..%2Fsecret.txt",
    "/..%5Csecret.txt",
    "/%E0%A4%A",
    "/%00",
    "/",
  ]) {
    expect(fileAt(site, path), path).toBeUndefined();
  }
  writeFileSync(join(site, "wide.js"), Buffer.from("\uFEFFé\r\n", "utf16le"));
  const reply = await fromSite(
    { site, url: "http://localhost/" },
    new Request("http://localhost/wide.js"),
  );
  expect(await reply?.text()).toBe("é\n");
});

test("scripts run in a browser's order, and share what they would share", async () => {
  const { open } = await start({
    "web/chat/index.html": `${SAY}
      <script type="module" src="one.js"></script>
      <script type="module">import { next } from "./count.js"; say("two" + next());</script>
      <script defer src="deferred.js"></script>
      <script nomodule>say("old");</script>
      <script src="Plain.js"></script>
      <script>
        say(shared + location.search + document.querySelector("i"));
        document.addEventListener("DOMContentLoaded", () => say("ready"));
        window.onload = () => document.querySelector("i").click();
      </script>
      <i onclick="clicked()"></i>`,
    "web/chat/plain.js": `const shared = "plain";
      function clicked() {
        say("loaded");
        document.body.append(Object.assign(document.createElement("script"), { src: "late.js" }));
      }`,
    "web/chat/late.js": 'say("late");',
    "web/chat/deferred.js": 'say("deferred");',
    "web/chat/count.js": "let count = 0; export const next = () => ++count;",
    "web/chat/one.js": 'import { next } from "./count.js"; say("one" + next());',
  });
  const page = await open("/chat?a");
  expect(await page.text()).toBe("plain?anull one1 two2 deferred ready loaded late");
});

test("a module that cannot be loaded stops no other", async () => {
  const { open, app } = await start({
    "web/plain.html": '<script>import("./in/a.js");</script>',
    "web/index.html": `${SAY}<script type="importmap">{ "imports": { "words/": "./in/" } }</script>
      <script type="module">import "nothing";</script>
      <script type="module">import word from "words/a.js"; say(word);</script>`,
    "web/in/a.js": 'export default "mapped";',
  });
  const page = await open("/served/");
  expect(await page.text()).toBe("mapped");
  expect(await page.firstError()).toContain('A browser cannot import "nothing" by its name');

  await open("/plain.html");
  expect(await missingApiIn(app)).toContain("import() in a plain script");
});

test("a Vite project is bundled, and drawn with no time passing", async () => {
  const { open, app } = await start({
    "web/package.json": '{ "devDependencies": { "vite": "7", "absent-icons": "1" } }',
    "web/.env": "VITE_A=weak\nVITE_B=b\nSECRET=no",
    "web/.env.development": 'VITE_A="strong"',
    "web/public/word.txt": "public",
    "web/index.html": '<div id="root"></div><script type="module" src="/src/main.tsx"></script>',
    "web/src/main.tsx": `import { createRoot } from "react-dom/client";
      import App from "./app";
      import "./index.css";
      import "absent-styles/all.css";
      createRoot(document.getElementById("root")!).render(<App />);`,
    "web/src/index.css": '@import "tailwindcss"; .gone { display: none; background: url(/no.png) }',
    "web/src/own.module.css": ".own { color: red }",
    "web/src/App.jsx": `import { useEffect, useState } from "react";
      import logo from "/vite.svg";
      import styles from "@/own.module.css";
      export default function App() {
        const [word, setWord] = useState("");
        useEffect(() => void fetch("/word.txt").then((reply) => reply.text()).then(setWord), []);
        const { VITE_A, VITE_B, SECRET } = import.meta.env;
        return <p className={styles.own}>
          {[VITE_A, VITE_B, SECRET, logo, word].join()}<b className="gone">1</b><b className="hidden">2</b>
        </p>;
      }`,
    "web/other.html": '<script type="module">import "absent-icons";</script>',
  });
  const { now } = app;
  expect(await (await open("/")).text()).toBe("strong,b,,/vite.svg,public");
  expect(app.now).toBe(now);
  await expect(open("/other.html")).rejects.toThrow(
    /"absent-icons" is not installed.*web:\nnpm install --ignore-scripts$/,
  );
});

test.each([
  ["https://cdn.socket.io/4.7.5/socket.io.min.js", "socket.io-client", 4],
  ["https://chat.example/socket.io/socket.io.js", "socket.io-client", undefined],
  ["https://code.jquery.com/jquery-3.7.1.min.js", "jquery", 3],
  ["https://cdnjs.cloudflare.com/ajax/libs/moment.js/2.29.4/moment.min.js", "moment", 2],
  ["https://cdn.jsdelivr.net/npm/@scope/name@^1.2/+esm", "@scope/name", 1],
  ["https://unpkg.com/axios/dist/axios.min.js", "axios", undefined],
  ["https://unpkg.com/--flag", undefined, undefined],
  ["https://unpkg.com/name@>=2", "name", 2],
])("%s is the package %s", (address, name, major) => {
  const library = libraryAt(new URL(address));
  expect([library?.name, library?.major]).toEqual([name, major]);
});

test("a CDN's script comes from a package, and its lack matters only if the page trips", async () => {
  const { open, app } = await start({
    "node_modules/jquery/package.json": '{ "version": "2.2.4" }',
    "node_modules/jquery/dist/jquery.js": 'var $ = "old";',
    "node_modules/dayjs/package.json": '{ "version": "1.11.0" }',
    "node_modules/dayjs/dayjs.min.js": 'var dayjs = "own";',
    "web/index.html": `${SAY}<div></div>
      <link rel="stylesheet" href="https://fonts.example/all.css">
      <script src="https://cdn.tailwindcss.com"></script>
      <script src="https://cdn.jsdelivr.net/npm/bootstrap@5/dist/js/bootstrap.bundle.js"></script>
      <script src="https://cdn.socket.io/4.7.5/socket.io.min.js"></script>
      <script src="https://cdn.jsdelivr.net/npm/marked/marked.min.js"></script>
      <script src="https://unpkg.com/dayjs@1/dayjs.min.js"></script>
      <script src="https://unpkg.com/react@18/umd/react.development.js"></script>
      <script src="https://unpkg.com/react-dom@18/umd/react-dom.development.js"></script>
      <script src="https://code.jquery.com/jquery-2.1.0.min.js"></script>
      <script>tailwind.config = {}; say([typeof io, typeof marked.parse, dayjs, $]); aTypo;</script>
      <script type="module">import { marked } from "https://esm.sh/marked@12"; say(marked.parseInline("esm"));</script>
      <script type="text/babel">
        const App = () => <b>{React.useState("react")[0]}</b>;
        ReactDOM.createRoot(document.querySelector("div")).render(<App />);
      </script>`,
    "web/classic.html":
      '<script src="https://code.jquery.com/jquery-3.7.1.js"></script><script>$()</script>',
    "web/module.html": '<script type="module">import "https://esm.sh/absent-package@2";</script>',
  });
  const page = await open("/");
  expect(await page.text()).toBe("function,function,own,old esm\nreact");
  const { slips, missingScripts } = await page.observe();
  expect(slips).toEqual([]);
  expect(missingScripts.map(({ command }) => command)).toEqual([
    "npm install --ignore-scripts bootstrap@5",
  ]);
  expect(await missingScriptIn(app)).toBeUndefined();

  await open("/classic.html");
  await expect(missingApiIn(app)).rejects.toThrow(
    /jquery-3.7.1.js.*\nnpm install --ignore-scripts jquery@3$/,
  );
  await open("/module.html");
  expect(await missingScriptIn(app)).toContain("npm install --ignore-scripts absent-package@2");
});

test("it is noted where a page tries to go", async () => {
  const ways = {
    href: 'location.href = "chat.html?name=Ana"',
    replace: 'location.replace("chat.html?name=Ana")',
    link: 'document.querySelector("a").click()',
    form: 'document.querySelector("button").click()',
    submit: "document.forms[0].submit()",
  };
  const markup = `<a href="chat.html?name=Ana"></a>
    <form action="chat.html"><input name="name" value="Ana"><button></button></form>`;
  const all = Object.entries({ ...ways, stays: 'location.hash = "chat"' });
  const { open } = await start(
    Object.fromEntries(
      all.map(([name, code]) => [`web/${name}.html`, `${markup}<script>${code}</script>`]),
    ),
  );
  for (const [name] of all) {
    const { wentTo, errors } = await (await open(`/${name}.html`)).observe();
    const wanted = name in ways ? "http://localhost:5500/chat.html?name=Ana" : undefined;
    expect({ name, wentTo, errors }).toEqual({ name, wentTo: wanted, errors: [] });
  }
});
