// Everything that a step's page imports from the workbook.
export {
  clearIfRestarted,
  newRow,
  pause,
  type Row,
  showConnection,
  showTime,
  socketAddress,
} from "./chat-parts.ts";
export { chatControls, showNoAnswer, showProblem, takeDraft } from "./draft.ts";
export { find } from "./find.ts";
