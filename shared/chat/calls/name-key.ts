/** One key for names that differ only in case, spacing, width or invisible characters. */
export function nameKey(name: string): string {
  return name
    .replace(/\s/g, " ")
    .replace(/[\p{Default_Ignorable_Code_Point}\p{Cc}\p{Cs}]/gu, "")
    .normalize("NFKC")
    .toLowerCase()
    .replace(/ +/g, " ")
    .trim();
}
