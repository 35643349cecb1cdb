import { join } from "node:path";
import { ROOT } from "../../checker/paths.ts";
import { progressOfAll } from "../check/progress.ts";
import { reportPage } from "../report/page.ts";
import { reviewOf } from "../report/review.ts";
import { writeWhole } from "../set-up/files.js";

export default async function report(): Promise<void> {
  const reviews = (await progressOfAll()).map(reviewOf);
  const file = join(ROOT, ".workbook", "report.html");
  const day = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
  writeWhole(file, reportPage(reviews, day));
  console.log("Your report is one file. Open it in a browser, or send it to your reviewer.");
  console.log(file);
}
