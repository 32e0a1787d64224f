Bagging fits a learner to many bootstrap resamples of the data and averages the fits. We explain why
this can help, by way of the theory of a single estimated threshold, and measure its effect on trees.
{{#with results.subagging.friedman}}
{{#if (clearlyBelow bagging tree "mspe")}}
In simulations of the Friedman model, bagging lowers a regression tree's mean squared prediction error
from {{number tree.mspe}} to {{number bagging.mspe}}, or by {{percent (reduction tree.mspe bagging.mspe) 0}}
{{~#if (and (lt bagging.variance tree.variance) (ge bagging.biasSquared tree.biasSquared))}}, all of it through a smaller variance{{/if}}.
{{else}}
In simulations of the Friedman model, the mean squared prediction error is {{number tree.mspe}} for a
regression tree and {{number bagging.mspe}} for bagging, which is no clear gain.
{{/if}}
{{#let half=(nearest subagging "ratio" 0.5)}}
{{#if (and (within half.ratio 0.5 0.15) (within half.mspe bagging.mspe 0.05))}}
Subsamples of about half the rows do nearly the same as the bootstrap.
{{/if}}
{{/let}}
{{/with}}
{{#if (has settings.real-data.datasets "boston")}}
{{#with results.real-data.boston}}
On the Boston housing data the error
{{#if (and (clear bagging "gain") (gt bagging.gain 0))}}
falls from {{number tree.mspe}} to {{number bagging.mspe}}.
{{else}}
is {{number tree.mspe}} for the tree and {{number bagging.mspe}} for bagging.
{{/if}}
{{/with}}
{{/if}}
{{#let all=(count tables.classification.rows) helped=(count (below tables.classification.rows "bagging" "tree"))}}
Bagging has a lower error than a pruned tree in {{#if (eq helped all)}}all{{else}}{{helped}} of{{/if}}
{{all}} classification problems.
{{/let}}
We go on to random forests, and to other learners.
{{#let all=results.learners.friedman.learners}}
{{#let most=(highest all "gain") least=(lowest all "gain")}}
{{#if (and (gt most.gain least.gain) (clear most "gain") (gt most.gain 0) (eq most (highest all "single.variance")) (eq least (lowest all "single.variance")))}}
Of the {{count all}} learners compared, the one with the largest variance gains most from bagging, and the one with
the smallest gains least.
{{/if}}
{{/let}}
{{/let}}
