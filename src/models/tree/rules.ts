/** The part of a split that concerns categories and missing values. */
export interface SplitRule {
  readonly nChildren: number;
  /** The child, counted from 0, of a missing value or a level that the node never saw. */
  readonly missingChild: number;
  /** For a categorical column: each level that the node saw, ascending, with its child. */
  readonly childOfLevel?: readonly (readonly [level: number, child: number])[];
}

/**
 * The rules of a tree, packed into integers. As objects they took 130 bytes of JavaScript's heap
 * per training row and tree, which an ensemble on a large table exhausts.
 */
export interface SplitRules {
  /** Per node: where its rule starts in `cells`, or NO_RULE. */
  readonly start: Int32Array;
  /** For each rule: N_CHILDREN, MISSING_CHILD, N_LEVELS, and then the PAIRS of level and child. */
  readonly cells: Int32Array;
}

export const LARGEST_LEVEL = 2 ** 31 - 1;

const NO_RULE = -1;
const N_CHILDREN = 0;
const MISSING_CHILD = 1;
const N_LEVELS = 2;
const PAIRS = 3;

/** Gathers the rules of a tree that has at most `room` nodes, in any order. */
export class RulePacker {
  readonly #start: Int32Array;
  readonly #cells: number[] = [];

  constructor(room: number) {
    this.#start = new Int32Array(room).fill(NO_RULE);
  }

  add(node: number, rule: SplitRule | undefined): void {
    if (!rule) return;
    const { nChildren, missingChild, childOfLevel = [] } = rule;
    this.#start[node] = this.#cells.length;
    this.#cells.push(nChildren, missingChild, childOfLevel.length);
    for (const pair of childOfLevel) this.#cells.push(pair[0], pair[1]);
  }

  /** Undefined if there are no rules. */
  pack(nNodes: number): SplitRules | undefined {
    if (this.#cells.length === 0) return undefined;
    return { start: this.#start.slice(0, nNodes), cells: new Int32Array(this.#cells) };
  }
}

export function ruleAt(rules: SplitRules | undefined, node: number): SplitRule | undefined {
  if (!rules || rules.start[node] === NO_RULE) return undefined;
  const rule = rules.cells.subarray(rules.start[node]);
  const childOfLevel = Array.from(
    { length: rule[N_LEVELS] },
    (_, i) => [rule[PAIRS + 2 * i], rule[PAIRS + 2 * i + 1]] as const,
  );
  return {
    nChildren: rule[N_CHILDREN],
    missingChild: rule[MISSING_CHILD],
    ...(childOfLevel.length > 0 && { childOfLevel }),
  };
}

/** Of a node that is split. */
export function countChildren(rules: SplitRules | undefined, node: number): number {
  return !rules || rules.start[node] === NO_RULE ? 2 : rules.cells[rules.start[node] + N_CHILDREN];
}

/** The child, counted from 0, to which a node's rule sends a value; −1 if no rule has a say. */
export function childByRule({ start, cells }: SplitRules, node: number, value: number): number {
  const at = start[node];
  if (at === NO_RULE) return -1;
  if (Number.isNaN(value)) return cells[at + MISSING_CHILD];
  let high = cells[at + N_LEVELS];
  if (high === 0) return -1;
  for (let low = 0; low < high;) {
    const middle = (low + high) >>> 1;
    const pair = at + PAIRS + 2 * middle;
    if (cells[pair] === value) return cells[pair + 1];
    if (cells[pair] < value) low = middle + 1;
    else high = middle;
  }
  return cells[at + MISSING_CHILD];
}
