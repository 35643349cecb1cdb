import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { inspect, VISIT } from "../support/inspecting.ts";
import { eventually } from "../support/raw-wire.ts";

const TAG =
  /<script src="\/_wire\/page.js" (?:data-stand-in )?data-load="\w+" data-version="([\w-]+)"><\/script>/;

describe("the script that reloads a page", () => {
  const serving = (body: string | Buffer, headers = {}, status = 200) =>
    inspect((_req, res) =>
      res.writeHead(status, { "Content-Type": "text/html", ...headers }).end(body),
    );

  test.for([
    "<!DOCTYPE html>\n<html lang=en><head>|<title>é</title>",
    "\ufeff<!-- <head> --><!doctype html>|<header>",
    '<?xml version="1.0"?>\r\n<!doctype html><!-- é -->\r\n<html title="a>b">|<p>',
    "|<!doctype ht",
    "|just text",
    "|",
  ])("goes where the bar is in %j", async (marked) => {
    const html = marked.replace("|", "");
    const { ask } = await serving(html, { "Content-Length": Buffer.byteLength(html), ETag: '"a"' });
    const { text, headers } = await ask("/", VISIT);
    expect(text.replace(TAG, "|")).toBe(marked);
    expect([headers.etag, headers["cache-control"]]).toEqual([undefined, "no-store"]);
    expect((await ask("/")).text).toBe(html);
  });

  test("goes into a page that was saved as UTF-16", async () => {
    const { ask } = await serving(Buffer.from("\ufeff<!doctype html>é", "utf16le"));
    const { bytes } = await ask("/", VISIT);
    expect(bytes.toString("utf16le").replace(TAG, "|")).toBe("\ufeff<!doctype html>|é");
  });

  test("stays out of data and of compressed pages", async () => {
    const data = await serving("[]", { "Content-Type": "application/json" });
    expect((await data.ask("/", VISIT)).text).toBe("[]");
    const packed = await serving(gzipSync("<p>"), { "Content-Encoding": "gzip" });
    expect((await packed.ask("/", VISIT)).bytes).toEqual(gzipSync("<p>"));
  });

  test("is allowed by a page's own policy, which allows nothing more than before", async () => {
    const policy = "default-src 'none'; script-src 'self'";
    const { ask } = await serving("", { "Content-Security-Policy": policy });
    expect((await ask("/", VISIT)).headers["content-security-policy"].split("; ").sort()).toEqual([
      "connect-src ws://localhost/_wire/",
      "default-src 'none'",
      "script-src 'self' http://localhost/_wire/",
    ]);
  });

  test("learns of a save that came while its page was on the way", async () => {
    const held = [];
    const { ask, inspector, socketTo } = await inspect((_req, res) => held.push(res));
    const loading = ask("/", VISIT);
    await eventually(() => expect(held).toHaveLength(1));
    inspector.serverChanged();
    const { status, text } = await loading;
    expect([status, TAG.test(text)]).toEqual([502, true]);
    const { version } = JSON.parse(`${await (await socketTo("/_wire/page")).last()}`);
    expect([typeof version, version === TAG.exec(text)[1]]).toEqual(["string", false]);
  });

  test("is in the page that says that the server is down, where curl gets a line", async () => {
    const { ask, socketTo } = await inspect();
    const { text } = await ask("/", VISIT);
    expect(text).toContain("<h1>Your server is not running</h1>");
    const news = JSON.parse(`${await (await socketTo("/_wire/page")).last()}`);
    expect(news).toEqual({ version: TAG.exec(text)[1] });
    expect(await ask("/", { "User-Agent": "curl/8.0.0" })).toMatchObject({
      status: 502,
      text: "Your server is not running. The terminal says why.\n",
    });
  });
});
