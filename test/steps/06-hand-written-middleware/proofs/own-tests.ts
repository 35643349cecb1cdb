import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const tests = editsOf("server.test.ts");
const NAMELESS = 'expect(reply.text).toContain("You are not authenticated.");';
const REFUSED = "expect(reply.status).toBe(400);";

export const testMistakes: WrongPrograms = {
  "test-not-written": [
    tests(['test("refuses', 'test.skip("refuses']),
    tests(['await request(server).post("/").send(["Bees", 7])', "{ status: 400 }"]),
  ],
  "own-test-fails": [
    tests([REFUSED, "expect(reply.status).toBe(200);"]),
    tests([REFUSED, "expect(reply.status.toBe(400);"]),
    tests([REFUSED, "process.exit(0);"]),
    { "server.test.ts": "" },
  ],
  "test-notices-nothing": [
    tests([REFUSED, ""]),
    tests([REFUSED, "expect(reply.status === 400);\nexpect(reply).toBeDefined();"]),
    tests([NAMELESS, "expect(reply.status).toBe(200);"]),
  ],
};
