"""Trains a tanh network with SciPy's Levenberg-Marquardt from each start in a JSON file.

Prints, per start, the CPU seconds and the sum of squares at every evaluation.
"""

import json
import sys
import time

import numpy as np
from scipy.optimize import least_squares

with open(sys.argv[1]) as file:
    job = json.load(file)
y = np.array(job["y"])
inputs = np.column_stack([np.ones(len(y)), job["x"]])
units = job["hidden"]
split = units * inputs.shape[1]
# Stored by column, as MINPACK wants it, so that each product below fills whole rows.
inputs_by_column = np.ascontiguousarray(inputs.T)
by_column = np.ones((split + 1 + units, len(y)))


def hidden(weights):
    return np.tanh(weights[:split].reshape(units, -1) @ inputs_by_column)


def jacobian(weights):
    outputs = hidden(weights)
    slopes = (1 - outputs**2) * weights[split + 1 :, None]
    first_layer = by_column[:split].reshape(units, -1, len(y))
    np.multiply(slopes[:, None, :], inputs_by_column, out=first_layer)
    by_column[split + 1 :] = outputs
    return by_column.T


def train(start):
    trace = []
    began = time.process_time()

    def residuals(weights):
        values = weights[split] + weights[split + 1 :] @ hidden(weights) - y
        trace.append({"seconds": time.process_time() - began, "error": values @ values})
        return values

    least_squares(residuals, start, jacobian, method="lm", max_nfev=job["evaluations"])
    return trace


starts = np.array(job["starts"])
train(starts[0])
print(json.dumps([train(start) for start in starts]))
