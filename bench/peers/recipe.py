"""Times a random sample of the scikit-learn trees that the original study grows, and scales it up.

The original runs every specification by itself: 100 repetitions of an ensemble whose members are
each resampled, fitted and asked about the test rows. Its "single tree" is an ensemble of 50 too.
"""

import json
import math
import sys
import time

import numpy as np
from sklearn.tree import DecisionTreeRegressor

with open(sys.argv[1]) as file:
    tables = {name: [np.array(part) for part in table] for name, table in json.load(file).items()}
n_sampled = int(sys.argv[2])

# Table, members, ratio, with replacement, minimal split size.
specifications = []
for name in tables:
    specifications.append((name, 50, 1, True, 2))
    specifications += [(name, 50, ratio, False, 2) for ratio in np.linspace(0.1, 1, 30)]
    if name == "boston":
        continue
    specifications += [(name, members, 1, True, 2) for members in [*range(2, 50), 500]]
    specifications += [(name, 50, 1, replace, split) for split in range(2, 101, 2) for replace in (True, False)]

members = np.array([specification[1] for specification in specifications])
random = np.random.RandomState(1)
# Sorted, so that like follows like, as it does in the study.
sampled = np.sort(random.choice(len(members), n_sampled, p=members / members.sum()))

start = time.process_time()
for index in sampled:
    name, _, ratio, replace, split = specifications[index]
    x, y, x_test = tables[name]
    rows = random.choice(len(y), math.ceil(len(y) * ratio), replace=replace)
    DecisionTreeRegressor(min_samples_split=split, random_state=random).fit(x[rows], y[rows]).predict(x_test)
per_tree = (time.process_time() - start) / n_sampled

n_trees = 100 * int(members.sum())
print(json.dumps({"trees": n_trees, "seconds": per_tree * n_trees}))
