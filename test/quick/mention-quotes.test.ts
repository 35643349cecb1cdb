import { expect, test } from "vitest";
import { namesIn } from "../../shared/chat/service/mentions.ts";
import { register, serveDurable } from "../support/durable-service.ts";
import { until } from "../support/running-service.ts";

test.for([
  "“A B”",
  "„A B“",
  "„A B”",
  "”A B”",
  "«A B»",
  "«\u00a0A B\u202f»",
  "»A B«",
  "「A B」",
  '“A B"',
])("@%s is a mention", (name) =>
  expect(namesIn(`@${name} and @${name}, “not me” @C`)).toEqual(["a b", "c"]),
);

test("a name may have curly quotes of its own", () => {
  expect(namesIn('@"The “Boss”"')).toEqual(["the “boss”"]);
});

test.for([
  ["O'Neil", "@“O’Neil”"],
  ["O’Neil", `@"O'Neil"`],
])("%s is told of %s", async ([name, message], context) => {
  const { url, worker } = await serveDurable(context);
  await worker.start();
  const [ana, neil] = [await register(url, "Ana"), await register(url, name)];
  await ana("send-message", { user: "Ana", message });

  expect(await until(async () => (await neil("mentions"))[0])).toMatchObject({ message });
});

test.for([
  ["Hi @Ana, @ANA and (@Zoë)!", ["ana", "zoë"]],
  ['@"Ana Lima" ana@example.org @ @"', ["ana lima"]],
  [[..."abcdefghijk"].map((name) => `@${name}`).join(" "), [..."abcdefghijk"]],
] as const)("the names in %s", ([text, names]) => expect(namesIn(text)).toEqual(names));
