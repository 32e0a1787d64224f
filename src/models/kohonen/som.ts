import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import type { Rows, Vector } from "../../common/rows.ts";
import { validate } from "../../common/validate.ts";
import { freshSeed, Stream } from "../../random/stream.ts";
import { checkRow } from "../check-row.ts";
import { checkRows } from "../checks.ts";
import { openModel, sealModel, type SavedModel } from "../saved.ts";
import { latticeDistance, nodeAt, planePosition, type Lattice, type MapNode } from "./lattice.ts";
import { nearestNode } from "./nearest.ts";

export interface KohonenSOMOptions extends Partial<Lattice> {
  /** The number of weights per node, which is the number of columns of the data. */
  readonly dimension: number;
  readonly rows: number;
  readonly columns: number;
  /** A row of weights per node, in the order of the node numbers. Default: drawn. */
  readonly weights?: Rows;
  /** Drives the drawn weights and the order in which training presents the rows. */
  readonly randomSeed?: number;
}

/** The options of the lattice, which `kohonenLearner` shares. */
export const latticeOptions = z.strictObject({
  rows: z.int().min(1),
  columns: z.int().min(1),
  grid: z.enum(["rectangular", "hexagonal"]).default("rectangular"),
  neighborhood: z.enum(["von-neumann", "moore"]).default("von-neumann"),
  wrapAround: z.boolean().default(false),
});

const somOptions = latticeOptions.extend({
  dimension: z.int().min(1),
  weights: z.custom<Rows>().optional(),
  randomSeed: z.int().default(freshSeed),
});

const savedSom = latticeOptions
  .extend({
    dimension: z.int().min(1),
    randomSeed: z.int(),
    /** Absent for a map that has only its drawn weights, which the seed brings back. */
    weights: z.array(z.array(z.number())).optional(),
  })
  .refine(
    ({ weights, rows, columns, dimension }) =>
      !weights ||
      (weights.length === rows * columns && weights.every((row) => row.length === dimension)),
    { path: ["weights"], message: "must have `dimension` numbers for each node" },
  );

/** Far beyond any useful map, and short of what would exhaust the memory. */
const MOST_WEIGHTS = 2 ** 26;

/** A Kohonen self-organising map: a lattice of nodes, each with a point in the data's space. */
export class KohonenSOM implements Lattice {
  readonly dimension: number;
  readonly rows: number;
  readonly columns: number;
  readonly grid: Lattice["grid"];
  readonly neighborhood: Lattice["neighborhood"];
  readonly wrapAround: boolean;
  readonly randomSeed: number;
  #weights: number[][] = [];
  #isTrained = false;

  constructor(options: KohonenSOMOptions) {
    const checked = validate(somOptions, options, "KohonenSOM");
    const { dimension, rows, columns, grid, wrapAround, weights, randomSeed } = checked;
    if (grid === "hexagonal" && wrapAround && rows % 2 === 1) {
      throw new InputError(
        `KohonenSOM: a hexagonal grid wraps around only with an even number of rows; found ${rows}.`,
      );
    }
    if (rows * columns * dimension > MOST_WEIGHTS) {
      throw new InputError(
        `KohonenSOM: rows × columns × dimension must be at most ${MOST_WEIGHTS}; ` +
          `found ${rows} × ${columns} × ${dimension}.`,
      );
    }
    this.dimension = dimension;
    this.rows = rows;
    this.columns = columns;
    this.grid = grid;
    this.neighborhood = checked.neighborhood;
    this.wrapAround = wrapAround;
    this.randomSeed = randomSeed;
    if (weights !== undefined) {
      this.weights = weights;
    } else {
      const stream = new Stream(randomSeed, "map weights");
      const draw = (): number[] => Array.from({ length: dimension }, () => stream.uniform());
      this.#weights = Array.from({ length: rows * columns }, draw);
    }
  }

  /** A copy of the weights: the row of node (row, column) is number `row * columns + column`. */
  get weights(): number[][] {
    return this.#weights.map((node) => [...node]);
  }

  set weights(weights: Rows) {
    checkRows("KohonenSOM", weights, { name: "weights", columns: this.dimension });
    if (weights.length !== this.rows * this.columns) {
      throw new InputError(
        `KohonenSOM: weights has ${weights.length} rows, but the map has ` +
          `${this.rows} × ${this.columns} nodes.`,
      );
    }
    this.#weights = Array.from(weights, (node) => Array.from(node));
    this.#isTrained = true;
  }

  /**
   * Whether the weights were trained or given. Until then they are uniform on [0, 1), and training
   * starts from rows of the data instead, so that it works on any scale.
   */
  get isTrained(): boolean {
    return this.#isTrained;
  }

  /** The node nearest to `row` by Euclidean distance; the first, in a tie. */
  forecast(row: Vector): MapNode {
    checkRow("KohonenSOM.forecast", row, this.dimension);
    return nodeAt(this, nearestNode(this.#weights, row).node);
  }

  /** `forecast` for each row. */
  forecastAll(x: Rows): MapNode[] {
    checkRows("KohonenSOM.forecastAll", x, { columns: this.dimension });
    return x.map((row) => nodeAt(this, nearestNode(this.#weights, row).node));
  }

  /** Where to draw a node: (0, 0) lies at the origin, and adjacent nodes are one unit apart. */
  position(node: Readonly<MapNode>): [x: number, y: number] {
    const onMap = z.tuple([z.int().min(0).lt(this.rows), z.int().min(0).lt(this.columns)]);
    const checked = validate(z.object({ node: onMap }), { node }, "KohonenSOM.position");
    return planePosition(this, checked.node);
  }

  /** The mean squared distance from a row to its nearest node. */
  quantisationError(x: Rows): number {
    const measure = (row: Vector): number => nearestNode(this.#weights, row).squaredDistance;
    return this.#meanOver("KohonenSOM.quantisationError", x, measure);
  }

  /** The share of rows whose two nearest nodes are not neighbours. */
  topographicError(x: Rows): number {
    return this.#meanOver("KohonenSOM.topographicError", x, (row) => {
      const first = nearestNode(this.#weights, row).node;
      const second = nearestNode(this.#weights, row, first).node;
      return latticeDistance(this, nodeAt(this, first), nodeAt(this, second)) > 1 ? 1 : 0;
    });
  }

  toJSON(): SavedModel {
    const { dimension, rows, columns, grid, neighborhood, wrapAround, randomSeed } = this;
    const lattice = { rows, columns, grid, neighborhood, wrapAround };
    const weights = this.#isTrained ? { weights: this.weights } : {};
    return sealModel("KohonenSOM", { dimension, ...lattice, randomSeed, ...weights });
  }

  /** Opens what `toJSON` gave, as JSON text or parsed. */
  static fromJSON(saved: unknown): KohonenSOM {
    return new KohonenSOM(openModel(saved, "KohonenSOM", savedSom));
  }

  #meanOver(place: string, x: Rows, measure: (row: Vector) => number): number {
    checkRows(place, x, { columns: this.dimension });
    if (x.length === 0) throw new InputError(`${place}: x has no rows.`);
    return x.reduce((sum, row) => sum + measure(row), 0) / x.length;
  }
}
