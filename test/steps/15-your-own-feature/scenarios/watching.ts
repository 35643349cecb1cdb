// What watched-server.ts and the checks both know.
export const TABLES_PATH = "/watched/tables";
export const ERROR_PATH = "/watched/error";
/** After a request to this, the next commit fails. */
export const FILL_DISK_PATH = "/watched/fill-disk";
