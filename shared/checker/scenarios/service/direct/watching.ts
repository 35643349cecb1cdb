// What watched-server.ts and the checks both know.
export const TABLES_PATH = "/watched/tables";
export const ERROR_PATH = "/watched/error";
export const FILLS_THE_DISK = "One too many";
