#import "../style.typ": *

= Bagging and subagging <bagging>

Suppose that we could draw as many training samples as we liked, fit a tree to each, and average
the predictions. The average would settle at $EE hat(f)(x)$. It would have the bias of one tree and
no variance at all, so the last term of @decomposition would vanish. We have one sample only. The
bootstrap @efron1979 offers a substitute: treat the sample as if it were the population, and draw
new samples from it.

== Bagging

#panel[Bagging, or bootstrap aggregation @breiman1996][
  + Draw $n$ rows from the training sample, at random and with replacement.
  + Fit the learner to this resample, and call the result $hat(f)^*_b$.
  + Repeat for $b = 1, …, B$, and predict the mean of the $B$ fits. For classes, take a vote.
]

The fits are the _members_ of the _ensemble_, whose prediction is
$ hat(f)_B (x) = 1/B sum_(b=1)^B hat(f)^*_b (x). $ <bagged>
A given row escapes one resample with probability $(1 - 1 slash n)^n$, which is close to
$1 slash e$. Each member therefore sees a little under two thirds of the distinct rows, some of them
several times. The rows that it misses are said to be _out of bag_.

Given the training sample, the members are independent and share one distribution. Writing $EE^*$
and $Var^*$ for the mean and the variance over resamples, the variance of the ensemble splits in two:
$ Var hat(f)_B (x) = Var(EE^* hat(f)^* (x)) + 1/B thin EE(Var^* hat(f)^* (x)). $ <two-variances>
The second part comes from resampling only $B$ times, and more members remove it. The first part
comes from the training sample itself, and stays. The mean of $hat(f)_B (x)$ does not depend on $B$,
so neither does its bias. Hence adding members cannot raise the expected squared error: $B$ is a
matter of computing time, and needs no tuning.

Nothing in this argument says that the first part of @two-variances is smaller than the variance of
the single fit $hat(f)(x)$. For the sample mean the two are equal, because the average of all
bootstrap means is the sample mean again. Bagging has something to offer only if the fit depends on
the data in a way that is far from linear @friedman2007. @theory shows how a threshold provides that.

== Subagging

_Subagging_, or subsample aggregation @buehlmann2002, changes the first step. For a ratio $a$ with
$0 < a <= 1$, each member is fitted to $m = ceil(a n)$ rows drawn _without_ replacement. The ratio
governs a trade. With a small $a$ the members share few rows, and their average varies little; but
each is grown on little data, and is coarse and biased. At $a = 1$ every member sees the whole
sample, and we take the ensemble to be the single tree.

One ratio is special. The mean of a subsample varies about the mean of the sample with a variance
proportional to $1 slash m - 1 slash n$, and the mean of a bootstrap resample with one proportional
to $1 slash n$. The two agree at $m = n slash 2$. Subagging with half the rows thus disturbs the
data about as much as bagging does, and should predict much like it at a lower cost
@friedman2007 @buja2006. @by-ratio puts this to the test.
