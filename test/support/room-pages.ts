// What steps 10 and 11 add to the page, as two people use it.

import type { Page } from "playwright-core";
import { expect } from "vitest";
import { press } from "./by-hand.ts";
import { accessibilityProblems } from "./chromium.ts";
import { PASSWORD } from "./signed-in.ts";

export const texts = (page: Page) => page.locator("#messages .text").allTextContents();
export const alert = (page: Page, text: string) =>
  page.getByRole("alert").getByText(text).first().waitFor();
export const box = (page: Page, label: string) => page.getByLabel(label, { exact: true });

export async function send(page: Page, message: string): Promise<void> {
  await box(page, "Message").fill(message);
  await press(page, "Send");
}

export async function join(page: Page, room: string): Promise<void> {
  await box(page, "Room").fill(room);
  await press(page, "Join");
}

export const isIn = (page: Page, room: string) =>
  page.locator("#rooms [aria-current]").getByText(room, { exact: true }).waitFor();

export const isShownAs = (page: Page, name: string) =>
  page.locator("#account").getByText(name).waitFor();

export async function signIn(page: Page, name: string): Promise<void> {
  await press(page, "Sign in");
  await box(page, "Account").fill(name);
  await box(page, "Password").fill(PASSWORD);
  await box(page, "Password").press("Enter");
  await isShownAs(page, name);
}

export async function signOut(page: Page, name: string): Promise<void> {
  await press(page, name);
  await press(page, "Sign out");
}

export async function tryRooms(ana: Page, ben: Page): Promise<void> {
  await box(ben, "Name").fill("Ben");
  await box(ben, "Message").fill("Hm");
  await ana.getByText("Here: Ana, Ben").waitFor();
  await ana.getByText("Ben is typing…").waitFor();

  await join(ben, "<i>cats</i>");
  await ana.getByText("Here: Ana", { exact: true }).waitFor();
  await send(ben, "Only for cats");
  await ben.getByRole("log").getByText("Only for cats").waitFor();
  expect(await texts(ben)).toEqual(["Only for cats"]);

  await join(ana, "shouting");
  await send(ana, "quietly");
  await ana.getByRole("log").getByText("QUIETLY", { exact: true }).waitFor();
  await press(ana, "<i>cats</i>");
  await ana.getByText("Here: Ben, Ana").waitFor();
  expect(await texts(ana)).toEqual(["Only for cats"]);

  await press(ana, "Cut the line");
  await send(ben, "While you were away");
  await ana.getByRole("log").getByText("While you were away").waitFor();
  await ana.getByText("Here: Ben, Ana").waitFor();
}

async function register(page: Page, name: string): Promise<void> {
  await press(page, "Sign in");
  await box(page, "Account").fill(name);
  await box(page, "Password").fill("a long secret");
  expect(await accessibilityProblems(page)).toEqual([]);
  await press(page, "Register");
  await page.locator("#account").getByText(name).waitFor();
}

export async function trySigningIn(ana: Page, ben: Page): Promise<void> {
  await register(ana, "Ana");
  expect(await ana.evaluate("document.cookie")).toMatch(/^chat_account=\w{16}$/);
  await box(ben, "Name").fill("ana");
  await send(ben, "I am Ana");
  await alert(ben, "That name is registered");

  await send(ana, "A slip");
  await ben.getByRole("img", { name: "Signed in" }).waitFor();
  expect(await ben.getByRole("button", { name: "Delete" }).count()).toBe(0);
  await press(ana, "Delete");
  await ben.getByText("A slip").waitFor({ state: "detached" });

  await press(ana, "Ana");
  await box(ana, "New private room").fill("club");
  await press(ana, "Create");
  await isIn(ana, "private-club");
  await register(ben, "Ben");
  await join(ben, "private-club");
  await alert(ben, "for its members only");
  await isIn(ben, "lobby");

  await box(ana, "Member of this room").fill("Ben");
  await press(ana, "Add");
  await box(ana, "Member of this room").and(ana.locator(":invalid")).waitFor();
  expect(await accessibilityProblems(ana)).toEqual([]);
  await join(ben, "private-club");
  await ben.getByText("Here: Ana, Ben").waitFor();
  await box(ana, "Member of this room").fill("Ben");
  await press(ana, "Remove");
  await alert(ben, "no longer a member");
  await isIn(ben, "lobby");

  await press(ana, "Sign out");
  await isIn(ana, "lobby");
  await ana.locator("#account").getByText("Sign in").waitFor();
  await box(ana, "Name").fill("A guest");
}
