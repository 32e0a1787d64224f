/** Repetitions `start` to `end` − 1. */
export interface Block {
  readonly start: number;
  readonly end: number;
}

/**
 * A study made of independent repetitions. A block's part depends on nothing but the block, so
 * parts can be computed anywhere, in any order, and kept when more repetitions are asked for.
 */
export interface Study<Part, Result> {
  runBlock(block: Block): Part;
  /** Takes the parts in order, one at a time, so that memory does not grow with their number. */
  merge(parts: Iterable<Part>): Result;
}

/** The engine's default, so that the library and the pipeline agree to the last bit. */
const BLOCK_SIZE = 10;

/** Runs a whole study on this thread. */
export function runStudy<Part, Result>(study: Study<Part, Result>, nRepeat: number): Result {
  function* parts(): Generator<Part> {
    for (let start = 0; start < nRepeat; start += BLOCK_SIZE) {
      yield study.runBlock({ start, end: Math.min(start + BLOCK_SIZE, nRepeat) });
    }
  }
  return study.merge(parts());
}

/** The same study, with its result put in another shape. */
export function reshape<Part, From, To>(
  study: Study<Part, From>,
  shape: (result: From) => To,
): Study<Part, To> {
  return {
    runBlock: (block) => study.runBlock(block),
    merge: (parts) => shape(study.merge(parts)),
  };
}

/** Calls `repeat` for each repetition of a block, in order. */
export function eachRepetition<T>({ start, end }: Block, repeat: (repetition: number) => T): T[] {
  return Array.from({ length: end - start }, (_, offset) => repeat(start + offset));
}
