import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const signals = editsOf("signals.ts");
export const NOTIFY = 'await sql.query("SELECT pg_notify($1, $2)", [channel, text]);';
export const LISTEN = "await line.query(`LISTEN ${channel}`);";
const PAUSE = "await sleep(PAUSE_MS);";

export const signalMistakes = {
  "signal-not-sent": [signals(["[channel, text]", "[text, channel]"])],
  "text-in-sql": [
    signals([NOTIFY, "await sql.query(`NOTIFY ${channel}, '${text.replace(/'/, \"''\")}'`);"]),
    signals([NOTIFY, "await sql.query(`NOTIFY ${channel}, '${text}'`);"]),
    signals([NOTIFY, "await sql.query(`NOTIFY ${channel}, $$${text}$$`);"]),
  ],
  "signal-before-commit": [signals([NOTIFY, `${NOTIFY} await sql.query("COMMIT");`])],
  "connect-not-awaited": [signals(["await connect()", "connect()"])],
  "not-listening": [signals([LISTEN, 'await line.query("LISTEN $1", [channel]);'])],
  "no-catch-up": [signals(["catchUp();", ""])],
  "catch-up-too-soon": [
    signals([LISTEN, LISTEN.replace("await", "void")]),
    signals(["catchUp();", ""], ["const line", "catchUp();\nconst line"]),
  ],
  "connection-piles-up": [signals(["await line.ended;", ""])],
  "listener-stays-down": [
    signals(["await line.ended;", "return await line.ended;"]),
    signals(
      ["while (!isStopping())", "for (let i = 0; i < 100 && !isStopping(); )"],
      ["await line.ended;", "await line.ended;\ni++;"],
    ),
  ],
  "listener-never-stops": [
    signals(["!isStopping()", "true"]),
    signals(
      ["!isStopping()", "true"],
      ["await line.ended;", "await line.ended;\nif (isStopping()) return;"],
    ),
  ],
  "connects-after-stop": [
    signals(["!isStopping()", "true"], [PAUSE, `if (isStopping()) return;\n${PAUSE}`]),
  ],
  "listener-gives-up": [
    signals(["} catch (error) {", "} catch (error) { return;"]),
    signals(
      ["while (!isStopping())", "for (let failures = 0; failures < 100 && !isStopping(); )"],
      ["catchUp();", "catchUp(); failures = 0;"],
      ["} catch (error) {", "} catch (error) { failures++;"],
    ),
  ],
  "no-pause": [
    signals([PAUSE, ""], ["} catch (error) {", `} catch (error) { ${PAUSE}`]),
    signals([PAUSE, ""], ["await line.ended;", `await line.ended; ${PAUSE}`]),
  ],
  "pause-too-long": [signals(["sleep(PAUSE_MS)", "sleep(PAUSE_MS * 1000)"])],
  "other-pause": [signals(["} catch (error) {", `} catch (error) { ${PAUSE}`])],
} satisfies WrongPrograms;
