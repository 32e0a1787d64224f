/** The statistics. Everything exported here keeps working in later releases. */

export { InputError } from "./common/errors.ts";
export type { ResponseType, Rows, VariableType, Vector } from "./common/rows.ts";
export { randomState } from "./random/generator.ts";

// Data
export { DataSimulation, type DataSimulationOptions } from "./data/processes/data-simulation.ts";
export { parseTable } from "./data/table/parse.ts";
export { readTable } from "./data/table/read.ts";
export type { PredictorTable, Table, TableCoding, TableOptions } from "./data/table/table.ts";

// Trees and ensembles
export { BaggingTree, type BaggingTreeOptions } from "./models/ensemble/bagging-tree.ts";
export { BootstrapAggregation } from "./models/ensemble/bootstrap-aggregation.ts";
export type { BootstrapAggregationOptions } from "./models/ensemble/options.ts";
export type { OutOfBag } from "./models/ensemble/out-of-bag.ts";
export { RandomTrees, type RandomTreesOptions } from "./models/ensemble/random-trees.ts";
export type { Evaluation } from "./models/evaluation.ts";
export { loadModel } from "./models/load.ts";
export { DecisionTree, type DecisionTreeOptions } from "./models/tree/decision-tree.ts";
export { drawTree } from "./models/tree/display/drawing.ts";
export { formatTree } from "./models/tree/display/printout.ts";
export type { TreeNode } from "./models/tree/nodes.ts";
export type { TreeOptions } from "./models/tree/options.ts";

// Maps and networks
export { KohonenSOM, type KohonenSOMOptions } from "./models/kohonen/som.ts";
export { KohonenSOMTrainer, type KohonenSOMTrainerOptions } from "./models/kohonen/trainer.ts";
export { EpochTrainer, type EpochTrainerOptions } from "./models/network/epoch-trainer.ts";
export {
  LeastSquaresTrainer,
  type LeastSquaresTrainerOptions,
} from "./models/network/least-squares-trainer.ts";
export { FeedForwardNetwork, type FeedForwardNetworkOptions } from "./models/network/network.ts";
export { solveLeastSquares, type LeastSquaresProblem } from "./models/network/solver/solve.ts";

// Learners
export { linearRegressionLearner } from "./models/baselines/linear-regression.ts";
export { mlCartLearner } from "./models/baselines/ml-cart.ts";
export { nearestNeighboursLearner } from "./models/baselines/nearest-neighbours.ts";
export { kohonenLearner } from "./models/kohonen/learner.ts";
export type { FitContext, Learner, Model } from "./models/learner.ts";
export { networkLearner } from "./models/network/learner.ts";
export { treeLearner } from "./models/tree/learner.ts";

// Theory
export { baggedIndicator, indicator, simulateFiniteSample } from "./study/theory/finite-sample.ts";
export {
  biasNormalSplits,
  calculateNormalSplits,
  varianceNormalSplits,
} from "./study/theory/normal-splits.ts";
export {
  calculateBiasBagged,
  calculateToyExample,
  calculateVarBagged,
  calculateVarUnbagged,
  convolutionCdfDf,
  convolutionCdfSquaredDf,
} from "./study/theory/toy-example.ts";

// Simulations and real data
export {
  simulateBagging,
  simulateSubagging,
  splitFitPredictBagging,
} from "./study/hold-out/protocol.ts";
export type { Decomposition } from "./study/results.ts";
export { simulateConvergence } from "./study/simulation/convergence.ts";
export { MonteCarloSimulation, type MonteCarloOptions } from "./study/simulation/monte-carlo.ts";
export { simulateBaggingSubagging } from "./study/simulation/subagging.ts";
export { simulateTreeDepth } from "./study/simulation/tree-depth.ts";
