import { allFiles, allResults, allSettings, fileTask, folder } from "../../engine/task.ts";
import type { OutputFiles, Task } from "../../engine/task.ts";
import { filledPath } from "../template/languages.ts";
import { fillReport } from "./report.ts";
import { reportHtml, reportPdf } from "./typeset.ts";

/**
 * The tasks that turn the templates in the folder `name` into a paper. They see every result,
 * figure, table and setting of the pipeline.
 *
 * - `<name>/sources` fills each template into the same path below the output folder.
 * - `<name>/pdf` and `<name>/html` typeset `<name>/<name>.typ`, side by side.
 */
export function paperTasks(name: string): Task<OutputFiles>[] {
  const declared = { settings: { settings: allSettings() }, files: { templates: folder(name) } };
  const needs = { results: allResults(), figures: allFiles("figures"), tables: allFiles("tables") };
  const sources = fileTask({
    ...declared,
    id: `${name}/sources`,
    description: `The templates in ${name}/, filled`,
    needs,
    outputs: ({ files }) => files.templates.map(({ path }) => filledPath(path)),
    run: ({ settings, files, needs, warn }) =>
      fillReport({ ...settings, ...files, ...needs }, warn),
  });
  const typeset = (
    format: string,
    write: typeof reportPdf | typeof reportHtml,
  ): Task<OutputFiles> =>
    fileTask({
      ...declared,
      id: `${name}/${format}`,
      description: `The paper as ${format.toUpperCase()}`,
      needs: { ...needs, filled: sources },
      outputs: [`${name}/${name}.${format}`],
      async run({ settings, files, needs: { filled, ...shown }, warn }) {
        const report = { ...settings, ...files, ...shown };
        const main = `${name}/${name}.typ`;
        return { [`${name}/${name}.${format}`]: await write({ report, filled, main, warn }) };
      },
    });
  return [sources, typeset("pdf", reportPdf), typeset("html", reportHtml)];
}
