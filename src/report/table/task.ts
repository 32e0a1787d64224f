import { fileTask } from "../../engine/task.ts";
import type {
  Declaration,
  FileRefs,
  Inputs,
  NeedRefs,
  OutputFiles,
  SettingRefs,
  Task,
} from "../../engine/task.ts";
import { checkTable, layOutTable, tableCsv, type TableContent } from "./content.ts";
import { markdownTable, texTable } from "./render.ts";
import { storeTable } from "./stored.ts";

export interface TableDefinition<S, F, N> extends Omit<Declaration<S, F, N>, "id"> {
  readonly name: string;
  readonly table: (inputs: Inputs<S, F, N>) => TableContent | Promise<TableContent>;
}

/**
 * The task `tables/<name>`, which writes tables/<name>.csv, .md and .tex, and a .json from which
 * a template's `{{table "<name>"}}` writes it in the template's own language.
 */
export function tableTask<S extends SettingRefs, F extends FileRefs, N extends NeedRefs>({
  name,
  table,
  ...declared
}: TableDefinition<S, F, N>): Task<OutputFiles> {
  const id = `tables/${name}`;
  return fileTask({
    ...declared,
    id,
    outputs: ["csv", "md", "tex", "json"].map((format) => `${id}.${format}`),
    async run(inputs) {
      const content = await table(inputs);
      checkTable(content, id);
      const layout = layOutTable(content);
      return {
        [`${id}.csv`]: tableCsv(content),
        [`${id}.md`]: `${markdownTable(layout)}\n`,
        [`${id}.tex`]: `${texTable(layout)}\n`,
        [`${id}.json`]: storeTable(content),
      };
    },
  });
}
