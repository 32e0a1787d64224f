#import "../style.typ": *

= Conclusion

A tree makes hard decisions from noisy evidence, and much of its variance comes from them. Bagging
softens those decisions by averaging over resamples. For a single threshold this can be worked out
exactly: near the threshold the variance falls sharply, and a little bias is added.
{{#with results.subagging.friedman}}
{{#if (and (clearlyBelow bagging tree "mspe") (lt bagging.variance tree.variance))}}
Whole trees behave in the same way. In the Friedman model bagging removed
{{percent (reduction tree.variance bagging.variance) 0}} of the variance and
{{percent (reduction tree.mspe bagging.mspe) 0}} of the prediction error.
{{else}}
With the settings of this edition, the simulations of whole trees did not clearly bear that out.
{{/if}}
{{/with}}

For practice, we draw these lessons.

- Use as many members as time allows. More cannot raise the expected squared error, and the returns
  diminish like $1 slash B$.
{{#with results.tree-depth.friedman}}
{{#if (lt (lookup (lowest bagging "mspe") "minSplit") (lookup (lowest tree "mspe") "minSplit"))}}
- Grow the members deeper than you would grow a single tree, and leave the variance to the average.
{{/if}}
{{/with}}
{{#with results.subagging.friedman}}
{{#let half=(nearest subagging "ratio" 0.5)}}
{{#if (and (within half.ratio 0.5 0.15) (within half.mspe bagging.mspe 0.05))}}
- If fitting is costly, subsample half the rows. In the Friedman model the error then differed
  from bagging's by {{percent (abs (reduction bagging.mspe half.mspe))}}.
{{/if}}
{{/let}}
{{/with}}
{{#with results.forests.boston}}
{{#if (lt (lookup (lowest points "holdOut.mspe") "nRandomFeatures") (lookup (last points) "nRandomFeatures"))}}
- Try fewer columns at each node. The out-of-bag error compares the choices without a test set.
{{/if}}
{{/with}}
- Look at the learner first. Bagging is a remedy for variance, and has little to give where the error
  is mostly bias or noise.

The evidence has limits. It comes from a few models and small tables, and each simulation from one
sample size and one level of noise. The theory treats one split, and for stumps gives only an
approximate bound. And the gain has a price that no error rate shows: one small tree can be read and
checked by eye, and an ensemble cannot.
