/**
 * The regions of memory. All are laid out once, for the worst case, so growing a tree allocates
 * nothing. Pages that are never touched cost no real memory.
 */
import { end, growMemory, MAX_BYTES, releaseFrom, take } from "./allocate";
import { Frame, FRAME_BYTES, nextFrame, NODE_BYTES, Row, ROW_BYTES } from "./records";

export let nRows: u32 = 0;
export let nColumns: u32 = 0;
/** 0 for regression. */
export let nClasses: u32 = 0;
export let isWeighted = false;
export let nTestRows: u32 = 0;

// Filled by the caller.
/** f64, column after column. */
export let trainingX: usize = 0;
/** u32: the number that each column has in the caller's table. */
export let tableColumns: usize = 0;
export let trainingY: usize = 0;
export let rowWeights: usize = 0;
/** i32 per row: how often the tree's sample holds it. */
export let rowCounts: usize = 0;
/** f64, column after column. */
export let testX: usize = 0;
/** f64, ascending. */
export let minSplits: usize = 0;

// Read by the caller.
/** See `exportTree`. */
export let exportedTree: usize = 0;
export let exportOrder: usize = 0;
/** f64 per test row and minimal split size, row after row. */
export let predictionSums: usize = 0;

/** The `Node`s in the order they were made, and their class masses. */
export let nodes: usize = 0;
export let classMasses: usize = 0;

// Working space.
export let rows: usize = 0;
/** For each column all rows in rising order, end to end. */
export let sortedLists: usize = 0;
export let frames: usize = 0;
/** u32: the live columns in the order drawn; without random subsets, simply in order. */
export let drawOrder: usize = 0;
/** The score of every split of the columns being searched. See `scoresOf`. */
export let scores: usize = 0;
/** f64 per column being searched: its highest score. */
export let bestScores: usize = 0;
/** u32: the columns, and then the splits, that tie for the highest score. */
export let tiedSlots: usize = 0;
export let tiedSplits: usize = 0;
/** 32 bytes per row, for sorting and for sweeps. */
export let scratch: usize = 0;
/** 16 bytes per class. */
export let classTally: usize = 0;
/** f64: k² and k · ln k for the whole numbers k ≤ nRows. */
export let squares: usize = 0;
export let entropyTerms: usize = 0;
/** u32: the test rows in the order that they reach a leaf, and those leaves. */
export let settledRows: usize = 0;
export let settledLeaves: usize = 0;

let endOfTraining: u64 = 0;

/** Lists are read and written a vector at a time, so each has room for one past its end. */
function takeEntries(count: u64): usize {
  return take(count * 4 + 16);
}

function frameCount(): u32 {
  return 32 - clz(nRows);
}

/** Lays out all that growing needs. Returns false if it does not fit. */
export function reserveTraining(n: u32, p: u32, classes: u32, weighted: bool): bool {
  nRows = n;
  nColumns = p;
  nClasses = classes;
  isWeighted = weighted;
  if (classes > u32(u16.MAX_VALUE)) return false;
  // A lower bound first, so that the sizes below cannot overflow.
  if (f64(n) * (f64(p) + f64(classes) + 32) * 8 > f64(MAX_BYTES)) return false;
  releaseFrom(__heap_base);
  frames = take(frameCount() * FRAME_BYTES);
  takeTable(n, p);
  takeWorkingSpace(n, p);
  takeNodes(2 * n);
  // Frames halve in size, so together they hold the table twice at most, padding aside.
  const frameSpace = take(2 * (u64(n) + frameCount()) * p * 4 + frameCount() * 256);
  if (!growMemory()) return false;
  layOutFrames(frameSpace);
  endOfTraining = end;
  return true;
}

function takeTable(n: u64, p: u64): void {
  rows = take(n * ROW_BYTES);
  trainingX = take(n * p * 8);
  tableColumns = take(p * 4);
  trainingY = take(n * 8);
  rowWeights = take(n * 8);
  rowCounts = take(n * 4);
  sortedLists = takeEntries(n * p);
}

function takeWorkingSpace(n: u64, p: u64): void {
  scores = take(n * (p + 1) * 8);
  bestScores = take((p + 1) * 8);
  tiedSlots = take((p + 1) * 4);
  tiedSplits = takeEntries(n * p);
  drawOrder = take(p * 4);
  scratch = take(n * 32);
  classTally = take(u64(nClasses) * 16);
  squares = take((n + 1) * 8);
  entropyTerms = take((n + 1) * 8);
}

function takeNodes(count: u64): void {
  nodes = take(count * NODE_BYTES);
  classMasses = take(count * nClasses * 8);
  exportedTree = take(count * 32);
  exportOrder = takeEntries(count);
}

function layOutFrames(space: usize): void {
  releaseFrom(space);
  let frame = changetype<Frame>(frames);
  for (let d: u32 = 0; d < frameCount(); d++, frame = nextFrame(frame)) {
    frame.lists = takeEntries(u64(nRows >> d) * nColumns);
    frame.liveColumns = takeEntries(nColumns);
  }
}

/** Lays out test rows and their predictions, in place of any earlier. False if they do not fit. */
export function reserveTest(n: u32, nMinSplits: u32): bool {
  nTestRows = n;
  releaseFrom(endOfTraining);
  testX = take(u64(n) * nColumns * 8);
  minSplits = take(u64(nMinSplits) * 8);
  predictionSums = take(u64(n) * nMinSplits * 8);
  settledRows = takeEntries(n);
  settledLeaves = takeEntries(n);
  const lists = end;
  let frame = changetype<Frame>(frames);
  for (let d: u32 = 0; d < frameCount(); d++, frame = nextFrame(frame)) {
    frame.testRows = takeEntries(n);
  }
  if (!growMemory()) return false;
  // Stale entries are read too, so none may be left over from an earlier layout.
  memory.fill(usize(lists), 0, usize(end - lists));
  return true;
}

export function rowNumbered(index: u32): Row {
  return changetype<Row>(rows + index * ROW_BYTES);
}

/** A handle on a column of `trainingX` for `xOf`, shifted so that a row's address indexes it. */
export function columnValues(column: u32): usize {
  return trainingX + column * nRows * 8 - (rows >> 2);
}

export function xOf(values: usize, row: Row): f64 {
  return load<f64>(values + (changetype<usize>(row) >> 2));
}

export function xOfBoth(valuesA: usize, a: Row, valuesB: usize, b: Row): v128 {
  const first = v128.load64_zero(valuesA + (changetype<usize>(a) >> 2));
  return v128.load64_lane(valuesB + (changetype<usize>(b) >> 2), first, 1);
}

/**
 * Where the scores of the column in a slot of the search start, in a node of `size` rows. Score i
 * is that of the split after row i, or NaN if there is none. Two slots share each vector.
 */
export function scoresOf(slot: u32, size: u32): usize {
  return scores + (slot >> 1) * size * SCORE_STEP + (slot & 1) * 8;
}

export const SCORE_STEP: u32 = 16;
