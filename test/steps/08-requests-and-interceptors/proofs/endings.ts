// Step 8's calls that end with no reply: their time runs out, or their socket closes.
import { editsOf, type WrongPrograms } from "../../../support/edits.ts";
import { PENDING } from "./requests.ts";

const requests = editsOf("requests.ts");

export const endingMistakes = {
  "call-never-times-out": [
    requests(['take(id)?.reject(new CallError("timeout"', 'take(id) && (new CallError("timeout"']),
    requests(
      ["const timer =", "timer ="],
      [PENDING, `${PENDING} let timer;`],
      ["waiting?.timer", "timer"],
    ),
  ],
  "timeout-drops-another": [
    requests([
      'take(id)?.reject(new CallError("timeout"',
      'pending.delete(lastId); reject(new CallError("timeout"',
    ]),
    requests([
      'take(id)?.reject(new CallError("timeout"',
      'take(lastId)?.reject(new CallError("timeout"',
    ]),
  ],
  "pending-after-close": [requests(["isClosed = true;", "isClosed = true; pending.clear();"])],
  "call-after-close": [requests(["isClosed = true;", ""])],
  "not-a-call-error": [requests(['new CallError("timeout", ', "new Error("])],
  "timeout-too-soon": [
    requests(["}, CALL_TIMEOUT_MS);", "});"]),
    requests(
      ["const id = ++lastId;", "const id = ++lastId; const left = deadline - Date.now();"],
      ["}, CALL_TIMEOUT_MS);", "}, left > 0 ? left : CALL_TIMEOUT_MS);"],
      [PENDING, `${PENDING} const deadline = Date.now() + CALL_TIMEOUT_MS;`],
    ),
  ],
  "wrong-error-code": [
    requests(['"timeout", "No answer came in time."', '"No answer came in time.", "timeout"']),
    requests(['"closed", "The connection is closed."', '"internal", "Closed."']),
  ],
  "rejection-not-returned": [requests(["if (isClosed) return ", "if (isClosed) "])],
} satisfies WrongPrograms;
