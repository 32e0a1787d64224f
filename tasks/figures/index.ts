export * from "./theory.ts";
export * from "./trees.ts";
export * from "./simulations.ts";
export * from "./real-data.ts";
export * from "./classification.ts";
export * from "./learners.ts";
export * from "./kohonen.ts";
