import { expect, test } from "vitest";
import { randomState } from "../../src/random/generator.ts";

test.each<[any, any, string]>([
  [1, "NumPy", 'generator must be one of "seedrandom", "numpy"'],
  [undefined, undefined, "seed must be"],
  [-1, "numpy", "seed must be at least 0"],
  [1.5, "numpy", "seed must be a whole number"],
])("randomState(%j, %j) is refused", (seed, generator, message) => {
  expect(() => randomState(seed, generator)).toThrow(message);
});
