import { paperTasks } from "bagging-pipeline/report";

/** Fills every template in paper/, and typesets paper/paper.typ as PDF and as HTML. */
export const paper = paperTasks("paper");
