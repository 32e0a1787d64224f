#import "style.typ": lead, report

{{#*inline "loss"}}{{#if (has this "mspe")}}{{estimate this "mspe"}}{{else}}{{points this "error"}}%{{/if}}{{/inline}}
{{#*inline "gain"}}{{#if (has this "mspe")}}{{estimate this "gain"}}{{else}}{{points this "gain"}} percentage points{{/if}}{{/inline}}

{{#with results.compare}}
#show: body => report(
  [Does bagging help?],
  [Predicting #raw("{{table.response}}") in #raw("{{settings.file}}")],
  body,
)

{{#if (lt settings.nRepeat 2)}}
*One split cannot tell,* since it gives no standard error.
{{else if (eq (lookup tree (lookup (lookup tables.methods.columns 1) "key")) 0)}}
*There is nothing to gain,* since a single tree made no error. Check that no column gives the
response away.
{{else if (not (clear bagging "gain"))}}
*Not clearly.* Its gain over a single tree, {{> gain bagging}}, is within two standard errors of zero.
{{else if (gt bagging.gain 0)}}
*Yes.* Its gain over a single tree is {{> gain bagging}}, or
{{percent (lookup (lookup tables.methods.rows 1) "relativeGain")}} of the tree's error.
{{else}}
*No, it does harm here.* Its gain over a single tree is {{> gain bagging}}.
{{/if}}
The {{#if (has tree "mspe")}}mean squared prediction error (MSPE){{else}}share of rows misclassified{{/if}}
is {{> loss tree}} for the tree, {{> loss bagging}} for bagging and {{> loss forest}} for a random forest.
{{#if (has tree "mspe")}}
Always predicting the mean would give about {{number settings.baseline}}.
{{else}}
Always predicting the commonest class would give {{percent settings.baseline}}.
{{/if}}
{{#if (has table "nSampledFrom")}}
These figures are for a random sample of {{number table.nRows}} of the
{{plural table.nSampledFrom "row"}}; with all of them the errors are likely to be lower.
{{/if}}

#figure(caption: [
  Error on held-out rows, with standard errors. A gain is the single tree's error minus the method's.
])[{{table "methods"}}]

The errors are over {{plural settings.nRepeat "random split"}}. A split holds out {{number table.nTest}} of the
{{plural table.nRows "row"}}, and every method is fitted to the rest. The ensembles have
{{plural settings.bIterations "tree"}}. No tree is pruned, and a node is split if it has
{{number settings.minSplitTree}} rows or more. All methods see the same splits, so a gain has the
standard error of the paired differences. The splits overlap: a standard error measures their noise
on this table, and not how the result would change with new data.

= Subagging

Subagging grows each tree on a share of the rows, drawn without replacement.
{{#with (highest subagging "gain")}}
It does best at a share of {{fixed ratio 2}}, with {{> loss this}}, though that share was chosen
with hindsight.
{{/with}}

#figure(caption: [
  Subagging by the share of rows. The horizontal lines are the other methods.
])[{{figure "ratios"}}]

= Variable importance

#lead[A column is important if shuffling it raises a forest's out-of-bag error.
{{#with (first importance)}}
{{#if (gt importance 0)}}The forest relies most on #raw("{{column}}").{{/if}}
{{/with}}
Correlated columns share their importance, and none of this shows a cause.]

#figure(caption: [
  Permutation importance, from a forest of {{plural settings.importanceTrees "tree"}} on
  {{plural table.nRows "row"}}.
])[{{figure "importance"}}]

= How the file was read

{{#if (has table "classes")}}
The response is categorical, so the ensembles vote. It has
{{plural (count table.classes) "class" "classes"}}{{#if (gt (count table.classes) 20)}}, among them{{else}}:{{/if}}
{{#each (take table.classes 20)}}#raw("{{this}}"){{#if @last}}\.{{else}}, {{/if}}{{/each}}
{{else}}
The response is numeric.
{{/if}}
{{#if table.nDropped}}
We dropped {{plural table.nDropped "row"}} without a response.
{{else}}
No row was dropped.
{{/if}}
{{#each table.notes}}
{{this}}
{{/each}}

{{#if (le (count table.columns) 300)}}
#figure(caption: [The columns.])[{{table "columns"}}]
{{else}}
The file `tables/columns.csv` says how each of the {{plural (count table.columns) "column"}} was read.
{{/if}}
{{/with}}
