import { expect, test } from "vitest";
import { BootstrapAggregation } from "../../../src/models/ensemble/bootstrap-aggregation.ts";
import { kohonenLearner } from "../../../src/models/kohonen/learner.ts";
import type { Model } from "../../../src/models/learner.ts";
import { loadModel } from "../../../src/models/load.ts";
import { networkLearner } from "../../../src/models/network/learner.ts";
import { surface } from "./examples.ts";

test.each([networkLearner, kohonenLearner])(
  "an ensemble of %o is the same from threads and from a file",
  async (makeLearner) => {
    const { x, y } = surface(60);
    const options = { learner: makeLearner(), nSamples: 4, randomSeed: 1, threads: 2 };
    const expected = new BootstrapAggregation(options).fit(x, y.flat()).predict(x);
    const threaded = await new BootstrapAggregation(options).fitAsync(x, y.flat());
    expect((loadModel(JSON.stringify(threaded)) as Model).predict(x)).toEqual(expected);
  },
);
