import { InputError } from "../common/errors.ts";
import type { Vector } from "../common/rows.ts";
import { checkVector } from "./checks.ts";

/** Refuses anything but one row of `columns` finite numbers. */
export function checkRow(place: string, row: Vector, columns: number): void {
  checkVector(place, row, row?.length, { name: "row" });
  if (row.length !== columns) {
    throw new InputError(`${place}: row has ${row.length} values, but the model takes ${columns}.`);
  }
}
