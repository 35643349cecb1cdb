/** A lane refuses a socket at this path, which gives a page the events of a failed connection. */
export const UNREACHABLE = "/unreachable:";
