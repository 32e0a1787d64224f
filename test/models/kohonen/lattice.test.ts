import fc from "fast-check";
import { expect, test } from "vitest";
import {
  distanceTable,
  latticeDistance,
  nodeAt,
  planePosition,
  type Lattice,
} from "../../../src/models/kohonen/lattice.ts";

const lattices = fc
  .record({
    rows: fc.integer({ min: 1, max: 6 }),
    columns: fc.integer({ min: 1, max: 6 }),
    grid: fc.constantFrom("rectangular", "hexagonal"),
    neighborhood: fc.constantFrom("von-neumann", "moore"),
    wrapAround: fc.boolean(),
  })
  .filter(({ grid, wrapAround, rows }) => !(grid === "hexagonal" && wrapAround && rows % 2));

/** The oracle: neighbours are the nodes that lie close in the plane, or in a copy of it. */
function areNeighbours(lattice: Lattice, a: number, b: number) {
  const { grid, neighborhood, wrapAround, rows, columns } = lattice;
  const [ax, ay] = planePosition(lattice, nodeAt(lattice, a));
  const [bx, by] = planePosition(lattice, nodeAt(lattice, b));
  const height = rows * (grid === "hexagonal" ? Math.sqrt(0.75) : 1);
  const reach = grid === "rectangular" && neighborhood === "moore" ? 1.42 : 1.0001;
  const copies = wrapAround ? [-1, 0, 1] : [0];
  return copies.some((i) =>
    copies.some((j) => Math.hypot(ax - bx + i * columns, ay - by + j * height) < reach),
  );
}

test("lattice distances are those of a breadth-first search", () => {
  fc.assert(
    fc.property(lattices, (lattice) => {
      const nodes = Array.from({ length: lattice.rows * lattice.columns }, (_, i) => i);
      const { steps, from, to, diameter } = distanceTable(lattice);
      let greatest = 0;
      for (const start of nodes) {
        const found = new Map([[start, 0]]);
        for (const [node, distance] of found) {
          for (const next of nodes) {
            if (!found.has(next) && areNeighbours(lattice, node, next))
              found.set(next, distance + 1);
          }
        }
        const expected = nodes.map((node) => found.get(node)!);
        const origin = nodeAt(lattice, start);
        expect(nodes.map((n) => latticeDistance(lattice, origin, nodeAt(lattice, n)))).toEqual(
          expected,
        );
        expect(nodes.map((node) => steps[from[start] + to[node]])).toEqual(expected);
        greatest = Math.max(greatest, ...expected);
      }
      expect(diameter).toBe(greatest);
    }),
    { seed: 1, numRuns: 120 },
  );
});
