/** The command line of a project's `pipeline.ts`. */
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { addPipelineCommands } from "./commands.ts";
import { createProgram, runProgram } from "./program.ts";

/**
 * Runs the command in `process.argv`, and sets the exit status.
 *
 * @param pipelineUrl `import.meta.url`. The project's paths start in that file's folder.
 * @param modules The modules whose exported tasks make up the graph. A folder stands for all in it.
 */
export async function runPipeline(pipelineUrl: string, modules: readonly string[]): Promise<void> {
  const file = fileURLToPath(pipelineUrl);
  const program = createProgram(
    "npx tsx pipeline.ts",
    "Builds results, figures, tables and a paper from settings, redoing only what has changed.",
  );
  addPipelineCommands(program, { file, root: dirname(file), modules });
  await runProgram(program);
}
