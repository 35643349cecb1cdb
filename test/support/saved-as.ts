const utf16 = (text: string): Buffer => Buffer.from(`\uFEFF${text}`, "utf16le");
const crlf = (text: string): string => text.replaceAll("\n", "\r\n");

/** The ways that editors save one and the same text, by name. */
export const SAVED_AS = Object.entries({
  "UTF-8": (text) => Buffer.from(text),
  CRLF: (text) => Buffer.from(crlf(text)),
  "CR alone": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "a byte order mark": (text) => Buffer.from(`\uFEFF${crlf(text)}`),
  "UTF-16": (text) => utf16(crlf(text)),
  "big-endian UTF-16": (text) => utf16(text).swap16(),
  "spaces at the ends of lines": (text) => Buffer.from(text.replaceAll("\n", " \n")),
  "no last line end": (text) => Buffer.from(text.trimEnd()),
} satisfies Record<string, (text: string) => Buffer>);
