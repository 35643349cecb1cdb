import type { Browser, Page } from "playwright-core";

export interface Window {
  title: string;
  markup: string;
  dark?: boolean;
}

const STYLE = `
  body { display: inline-flex; align-items: start; gap: 16px; margin: 0; }
  figure { margin: 0; overflow: hidden; border: 1px solid #b9c0d6; border-radius: 12px;
    background: #f1f3fa; color: #555e7a; }
  figure.dark { border-color: #465078; background: #232a43; color: #a9b2cf; }
  figcaption { padding: 8px; font: 500 12px Inter, system-ui; text-align: center; }
  img { display: block; }
  pre { width: 80ch; margin: 0; padding: 16px 18px; background: #0e1220; color: #eceffa;
    font: 13px/1.2 "DejaVu Sans Mono", Menlo, Consolas, monospace; white-space: pre-wrap; }`;

/** Pixels in the picture for each pixel of a page. More would pass the limit on a picture's size. */
export const SCALE = 1.5;

export function asMarkup(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

/** A page, or one part, as it looks now, under its address. Each of its pixels is one in the picture. */
export async function pageWindow(page: Page, part = "html"): Promise<Window> {
  const shown = page.locator(part);
  const png = (await shown.screenshot({ animations: "disabled" })).toString("base64");
  const pixels =
    Number((await shown.boundingBox())?.width) * (await page.evaluate(() => devicePixelRatio));
  return {
    title: page.url().replace("http://", ""),
    dark: await page.evaluate(() => matchMedia("(prefers-color-scheme: dark)").matches),
    markup: `<img width="${pixels / SCALE}" src="data:image/png;base64,${png}">`,
  };
}

/** A PNG of the windows, side by side on a clear background. */
export async function pictureOf(browser: Browser, ...windows: Window[]): Promise<Buffer> {
  const page = await browser.newPage({ deviceScaleFactor: SCALE });
  const figures = windows.map(
    ({ title, markup, dark }) =>
      `<figure class="${dark ? "dark" : ""}"><figcaption>${asMarkup(title)}</figcaption>${markup}</figure>`,
  );
  await page.setViewportSize({ width: 2000, height: 1000 });
  await page.setContent(`<!doctype html><style>${STYLE}</style>${figures.join("")}`);
  const png = await page.locator("body").screenshot({ omitBackground: true });
  await page.close();
  return png;
}
