import {
  task,
  type Declaration,
  type FileRefs,
  type Inputs,
  type NeedRefs,
  type Setting,
  type SettingRefs,
  type Task,
} from "bagging-pipeline/engine";
import type { Study } from "bagging-pipeline/study";

/** A task that runs a study in blocks of repetitions, each cached and scheduled by itself. */
export function studyTask<
  Result,
  Part,
  S extends SettingRefs,
  F extends FileRefs,
  N extends NeedRefs,
>({
  nRepeat,
  blockSize,
  study,
  ...declaration
}: Declaration<S, F, N> & {
  readonly nRepeat: Setting<number>;
  readonly blockSize?: number;
  readonly study: (inputs: Inputs<S, F, N>) => Study<Part, Result>;
}): Task<Result> {
  return task<Result, S, F, N, Part>({
    ...declaration,
    parts: {
      count: nRepeat,
      size: blockSize,
      run: (inputs, block) => study(inputs).runBlock(block),
    },
    run: (inputs, parts) => study(inputs).merge(parts),
  });
}
