import { expect, test } from "vitest";
import { perRepetition } from "../../src/random/generator.ts";
import { NumpySampler } from "../../src/random/numpy.ts";
import { permutation } from "../../src/random/stream.ts";

const times = (n, draw) => Array.from({ length: n }, draw);

// The expected values were printed by NumPy 1.24's RandomState.
test("one stream gives NumPy's uniforms, normals, integers and permutation", () => {
  const numpy = new NumpySampler(1304);
  expect(times(3, () => numpy.uniform())).toEqual([
    0.8841714955428854, 0.20814524248518673, 0.6083739574508676,
  ]);
  for (const normal of [-1.2955671652311276, -0.8423802090838446, 0.04166030652961235]) {
    expect(numpy.normal()).toBeCloseTo(normal, 14);
  }
  expect(times(8, () => numpy.integer(6))).toEqual([0, 1, 3, 4, 4, 1, 1, 5]);
  expect(numpy.normal(), "the spare normal outlives other draws").toBeCloseTo(
    -0.6435345373041014,
    14,
  );
  expect([...permutation(numpy, 10)]).toEqual([6, 3, 4, 5, 8, 9, 0, 1, 7, 2]);
});

test("the largest seed stays in step after the state has been renewed several times", () => {
  const numpy = new NumpySampler(2 ** 32 - 1);
  expect(times(2000, () => numpy.uniform()).at(-1)).toBe(0.17947030169391298);
});

test.each(["numpy", "seedrandom"] as const)(
  "%s: a repetition's draw ignores where the block began",
  (name) => {
    const start = () =>
      perRepetition(name, 5, "test", (sampler) => times(3, () => sampler.normal()));
    const all = [0, 1, 2, 3, 4, 5].map(start());
    expect([3, 4, 5].map(start())).toEqual(all.slice(3));
    expect(new Set(all.flat()).size).toBe(18);
  },
);
