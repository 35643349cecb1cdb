// Everything that a step's page imports from the workbook.
export {
  chatControls,
  clearIfRestarted,
  newRow,
  pause,
  type Row,
  showConnection,
  showNoAnswer,
  showProblem,
  showTime,
  socketAddress,
} from "./chat-parts.ts";
export { takeDraft } from "./draft.ts";
export { find } from "./find.ts";
