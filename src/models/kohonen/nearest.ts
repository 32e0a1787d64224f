import type { Vector } from "../../common/rows.ts";

export interface Match {
  readonly node: number;
  readonly squaredDistance: number;
}

/** The node nearest to a row, leaving out node number `except`; the first, in a tie. */
export function nearestNode(weights: readonly number[][], row: Vector, except = -1): Match {
  let nearest = 0;
  let least = Infinity;
  for (let node = 0; node < weights.length; node++) {
    if (node === except) continue;
    const point = weights[node];
    let sum = 0;
    for (let j = 0; j < point.length; j++) sum += (row[j] - point[j]) ** 2;
    if (sum < least) [nearest, least] = [node, sum];
  }
  return { node: nearest, squaredDistance: least };
}
