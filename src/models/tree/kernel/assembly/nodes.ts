/** Makes the nodes of the tree: their mass, their value, and whether they may be split. */
import { maxDepth, minSplit } from "./limits";
import { classMasses, nClasses, nodes } from "./memory";
import { f64At, Frame, LEAF, Node, NODE_BYTES, Row, rowAt, setF64 } from "./records";

/** Differences in y between these bounds can be summed and squared as they are. */
const SMALLEST_SPREAD: f64 = 1e-120;
const LARGEST_SPREAD: f64 = 1e120;
/** 2⁶⁰⁰, which brings any other spread within them. A power of two rounds nothing. */
const RESCALE: f64 = 4.149515568880993e180;

/**
 * Makes `frame.node` a leaf of the `frame.size` rows of `list`, and sets their `moves` flag.
 * The list is a part of the parent's, so the value does not depend on what becomes of the node.
 */
export function makeNode(frame: Frame, list: usize, moves: u32): void {
  const isMixed =
    nClasses == 0 ? summariseResponse(frame, list, moves) : summariseClasses(frame, list, moves);
  const node = frame.node;
  const mass = frame.mass;
  node.column = LEAF;
  node.mass = mass;
  frame.isOpen = bool(i32(isMixed) & i32(mass >= minSplit) & i32(frame.depth < maxDepth));
  frame.first = rowAt(list, 0);
  frame.second = rowAt(list, 1);
}

/** A leaf of a single row: what `makeNode` would make, without a frame. */
export function makeLeaf(node: Node, row: Row): void {
  node.column = LEAF;
  node.mass = row.mass;
  node.value = row.y;
  if (nClasses > 0) setF64(clearedClassMasses(node), row.label, row.mass);
}

/**
 * In both lanes: at least the lower value and below the higher. Halving first keeps the sum from
 * overflowing.
 */
export function midpoint(a: f64, b: f64): v128 {
  const both = f64x2(a, b);
  const swapped = f64x2(b, a);
  const half = f64x2.splat(0.5);
  const middle = f64x2.add(f64x2.mul(both, half), f64x2.mul(swapped, half));
  const isBetween = v128.and(f64x2.ne(middle, both), f64x2.ne(middle, swapped));
  return v128.bitselect(middle, f64x2.pmin(both, swapped), isBetween);
}

/**
 * Takes the mean as an offset from the first row's y. So a large constant in y costs no precision,
 * and a pure node gets exactly its y. Returns whether y varies.
 */
function summariseResponse(frame: Frame, list: usize, moves: u32): bool {
  const spread = measureOffset(frame, list, moves, 1);
  frame.node.value = frame.origin + frame.offset;
  if (i32(spread > LARGEST_SPREAD) | (i32(spread < SMALLEST_SPREAD) & i32(spread > 0))) {
    measureOffset(frame, list, moves, spread > 1 ? 1 / RESCALE : RESCALE);
    frame.node.value = (frame.origin + frame.offset) / frame.scale;
  }
  return spread > 0;
}

/** Returns the sum of the rows' distances from the origin. */
function measureOffset(frame: Frame, list: usize, moves: u32, scale: f64): f64 {
  const origin = rowAt(list, 0).y * scale;
  const end = list + (frame.size << 2);
  let mass: f64 = 0;
  let sum: f64 = 0;
  let spread: f64 = 0;
  do {
    const row = load<Row>(list);
    const difference = row.y * scale - origin;
    mass += row.mass;
    sum += row.mass * difference;
    spread += abs(difference);
    row.moves = u16(moves);
    list += 4;
  } while (list < end);
  frame.scale = scale;
  frame.origin = origin;
  frame.offset = sum / mass;
  frame.mass = mass;
  return spread;
}

/** The value is the heaviest class, the lowest of equals. Returns whether there are several. */
function summariseClasses(frame: Frame, list: usize, moves: u32): bool {
  const masses = clearedClassMasses(frame.node);
  for (let i: u32 = 0, size = frame.size; i < size; i++) {
    const row = rowAt(list, i);
    setF64(masses, row.label, f64At(masses, row.label) + row.mass);
    row.moves = u16(moves);
  }
  let mass: f64 = 0;
  let heaviest: u32 = 0;
  let nPresent = 0;
  for (let k: u32 = 0; k < nClasses; k++) {
    mass += f64At(masses, k);
    nPresent += i32(f64At(masses, k) > 0);
    heaviest = select(k, heaviest, f64At(masses, k) > f64At(masses, heaviest));
  }
  frame.mass = mass;
  frame.node.value = f64(heaviest);
  return nPresent > 1;
}

export function classMassesOf(node: Node): usize {
  return classMasses + ((changetype<usize>(node) - nodes) / NODE_BYTES) * nClasses * 8;
}

function clearedClassMasses(node: Node): usize {
  const masses = classMassesOf(node);
  for (let k: u32 = 0; k < nClasses; k++) setF64(masses, k, 0);
  return masses;
}
