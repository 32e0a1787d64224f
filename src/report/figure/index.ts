import type { TopLevelSpec } from "vega-lite";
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
import { FORMATS, renderFigure } from "./render.ts";
import { plotting, type Theme } from "./theme.ts";

/** A Vega-Lite specification, with its data written in. */
export type FigureSpec = TopLevelSpec;

export interface FigureDefinition<S, F, N> extends Omit<Declaration<S, F, N>, "id"> {
  readonly name: string;
  readonly spec: (
    inputs: Inputs<S, F, N> & { readonly theme: Theme },
  ) => FigureSpec | Promise<FigureSpec>;
}

/**
 * The task `figures/<name>`, which writes figures/<name>.vl.json, .svg, .png and .pdf in the theme
 * of settings/plotting.json.
 */
export function figureTask<S extends SettingRefs, F extends FileRefs, N extends NeedRefs>({
  name,
  spec,
  ...declared
}: FigureDefinition<S, F, N>): Task<OutputFiles> {
  const id = `figures/${name}`;
  // The theme's keys get names that none of the figure's own settings would have.
  const themeRefs = Object.entries(plotting.all()).map(([key, ref]) => [THEME + key, ref] as const);
  return fileTask({
    ...declared,
    id,
    settings: { ...declared.settings, ...Object.fromEntries(themeRefs) } as S,
    outputs: FORMATS.map((format) => `${id}.${format}`),
    async run(inputs) {
      const values = themeRefs.map(([key]) => [key.slice(THEME.length), inputs.settings[key]]);
      const theme = Object.fromEntries(values) as Theme;
      const files = await renderFigure(await spec({ ...inputs, theme }), theme, inputs.warn);
      return Object.fromEntries(FORMATS.map((format) => [`${id}.${format}`, files[format]]));
    },
  });
}

const THEME = "plotting.";
