/** What a project's tasks need to draw figures, write tables and typeset a paper. */
export { figureTask } from "./figure/index.ts";
