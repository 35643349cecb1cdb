// What a process is told of the environment that the command was started in.

/** The learner's code should not see the settings that vitest gives itself. */
const VITESTS = /^(VITEST.*|NODE_ENV|NODE_OPTIONS|TEST|MODE|DEV|PROD|SSR|BASE_URL)$/;

/** What Node and esbuild need to run, to start a command, and to agree with us about the time. */
const NEEDED =
  /^(PATH|PATHEXT|SystemRoot|windir|ComSpec|TMPDIR|TE?MP|TZ|LD_LIBRARY_PATH|ESBUILD_BINARY_PATH|NODE_EXTRA_CA_CERTS)$/i;

/** What `pg` takes from the environment when an address leaves it out. */
const OF_DATABASE = /^(PG[A-Z_]+|USER|USERNAME|HOME|APPDATA)$/;

const variables = (isKept: (name: string) => boolean): NodeJS.ProcessEnv =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => isKept(name)));

/** For a program that is checked. It may be a stranger's, and a variable may hold a secret. */
export const bareEnvironment = () => variables((name) => NEEDED.test(name));

/** For the server that a learner runs for their own use. */
export const wholeEnvironment = () => variables((name) => !VITESTS.test(name));

/** For a program that a check gives a `DATABASE_URL`. */
export const databaseEnvironment = () => variables((name) => OF_DATABASE.test(name));
