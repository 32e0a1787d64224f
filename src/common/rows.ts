/** Predictors, a row per observation: NaN for missing, whole numbers from 0 for categories. */
export type Rows = readonly ArrayLike<number>[];

/** One number per observation, in an array or a typed array. */
export type Vector = ArrayLike<number>;

/** How a model treats a column of `x`. */
export type VariableType = "continuous" | "ordered" | "categorical" | "ignore";

/** Regression or classification. Classes are whole numbers from 0. */
export type ResponseType = "continuous" | "categorical";
