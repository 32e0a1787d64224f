/** The arrangement of a map's nodes. Node number `row * columns + column` lies at (row, column). */
export interface Lattice {
  readonly rows: number;
  readonly columns: number;
  /** In a hexagonal grid the odd rows are shifted right by half a node. */
  readonly grid: "rectangular" | "hexagonal";
  /** Four or eight neighbours on a rectangular grid. A hexagonal one always has six. */
  readonly neighborhood: "von-neumann" | "moore";
  /** Whether opposite edges are joined, which makes a torus. */
  readonly wrapAround: boolean;
}

/** The zero-based place of a node. */
export type MapNode = [row: number, column: number];

export function nodeAt({ columns }: Lattice, index: number): MapNode {
  return [Math.floor(index / columns), index % columns];
}

/** The fewest steps from neighbour to neighbour that lead from one node to another. */
export function latticeDistance(lattice: Lattice, from: MapNode, to: MapNode): number {
  let down = Math.abs(from[0] - to[0]);
  let across = Math.abs(horizontal(lattice, from) - horizontal(lattice, to));
  if (lattice.wrapAround) {
    down = Math.min(down, lattice.rows - down);
    across = Math.min(across, lattice.columns - across);
  }
  // On a hexagonal grid each step down also goes half a node across.
  if (lattice.grid === "hexagonal") return Math.max(down, across + down / 2);
  return lattice.neighborhood === "moore" ? Math.max(down, across) : down + across;
}

/** A node's point in the plane: node (0, 0) at the origin, and adjacent nodes one unit apart. */
export function planePosition(lattice: Lattice, node: MapNode): [x: number, y: number] {
  const rowHeight = lattice.grid === "hexagonal" ? Math.sqrt(3) / 2 : 1;
  return [horizontal(lattice, node), node[0] * rowHeight];
}

/**
 * Every lattice distance, in room that grows only with the number of nodes: the distance between
 * nodes number a and b is `steps[from[a] + to[b]]`.
 */
export interface DistanceTable {
  readonly steps: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** The greatest distance. */
  readonly diameter: number;
}

export function distanceTable(lattice: Lattice): DistanceTable {
  // A distance depends on the two offsets, and on whether the first node's row is odd.
  const { rows, columns } = lattice;
  const width = 2 * columns - 1;
  const page = (2 * rows - 1) * width;
  const centre = (rows - 1) * width + columns - 1;
  const steps = new Int32Array(2 * page);
  let diameter = 0;
  for (let odd = 0; odd < Math.min(2, rows); odd++) {
    for (let down = 1 - rows; down < rows; down++) {
      for (let across = 1 - columns; across < columns; across++) {
        const distance = latticeDistance(lattice, [odd, 0], [odd + down, across]);
        steps[odd * page + centre + down * width + across] = distance;
        const isOnMap = odd + down >= 0 && odd + down < rows;
        if (isOnMap) diameter = Math.max(diameter, distance);
      }
    }
  }
  const from = new Int32Array(rows * columns);
  const to = new Int32Array(rows * columns);
  for (let index = 0; index < to.length; index++) {
    const [row, column] = nodeAt(lattice, index);
    to[index] = row * width + column;
    from[index] = (row % 2) * page + centre - to[index];
  }
  return { steps, from, to, diameter };
}

function horizontal({ grid }: Lattice, [row, column]: MapNode): number {
  return grid === "hexagonal" && row % 2 !== 0 ? column + 0.5 : column;
}
