# Trains R's kohonen on a CSV file, once per seed. Prints the least CPU time and the mean error.
suppressMessages(library(kohonen))
args <- commandArgs(trailingOnly = TRUE)
x <- as.matrix(read.csv(args[1], header = FALSE))
side <- as.integer(args[2])
passes <- as.integer(args[3])

runs <- sapply(seq_len(as.integer(args[4])), function(seed) {
  set.seed(seed)
  grid <- somgrid(side, side, "hexagonal")
  # Without keep.data, the time is that of training alone.
  time <- system.time(trained <- som(x, grid, rlen = passes, keep.data = FALSE))
  nodes <- t(getCodes(trained))
  error <- mean(apply(x, 1, function(row) min(colSums((nodes - row)^2))))
  c(time[["user.self"]] + time[["sys.self"]], error)
})
cat(sprintf('{"seconds": %f, "error": %f}', min(runs[1, ]), mean(runs[2, ])))
