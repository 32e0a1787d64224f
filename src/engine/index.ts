/** What a project needs to declare its tasks and settings. */
export { shellTask } from "./shell-task.ts";
export {
  allFiles,
  allResults,
  allSettings,
  defineSettings,
  fileTask,
  folder,
  task,
  tasksFor,
} from "./task.ts";
export type {
  Block,
  Declaration,
  FileRefs,
  InputFile,
  Inputs,
  NeedRefs,
  OutputFiles,
  Setting,
  SettingRefs,
  SettingsFile,
  Task,
  TaskGroup,
  Upstream,
} from "./task.ts";
