# Times one peer on one series. Prints the least CPU seconds of up to four runs, or NA if the peer is not installed.
#
#     Rscript peers.R PEER FILE [COLUMNS LONGEST]
#
# FILE holds little-endian doubles, column by column. For DNAcopy it is text with one value a line, and the caller times
# the process. LONGEST limits the episodes that anomaly looks for in several columns.

arguments <- commandArgs(trailingOnly = TRUE)
peer <- arguments[1]
if (!requireNamespace(peer, quietly = TRUE)) {
  cat("NA\n")
  quit()
}

if (peer == "DNAcopy") {
  x <- scan(arguments[2], quiet = TRUE)
  set.seed(1)
  fit <- DNAcopy::segment(DNAcopy::CNA(x, rep(1, length(x)), seq_along(x)), verbose = 0)
  cat(nrow(fit$output), "\n")
  quit()
}

x <- readBin(arguments[2], "double", file.size(arguments[2]) / 8, endian = "little")
columns <- as.integer(arguments[3])
unit <- log(length(x))
solve <- switch(peer,
  fpopw = function() fpopw::Fpop(x, 2 * unit),
  # Our objective: a normal state held at 0, an episode that pays 2 log n and a return that pays log n.
  gfpop = function() {
    gfpop::gfpop(x, type = "mean", mygraph = gfpop::graph(
      gfpop::Edge("normal", "normal", "null"),
      gfpop::Edge("episode", "episode", "null"),
      gfpop::Edge("normal", "episode", "std", penalty = 2 * unit),
      gfpop::Edge("episode", "normal", "std", penalty = unit),
      gfpop::Node("normal", min = 0, max = 0)
    ))
  },
  anomaly = if (columns == 1) {
    function() anomaly::capa(x, type = "meanvar", min_seg_len = 5, max_seg_len = 1000)
  } else {
    table <- matrix(x, ncol = columns)
    function() anomaly::capa(table, type = "mean", min_seg_len = 3, max_seg_len = as.numeric(arguments[4]))
  }
)

times <- c()
while (length(times) < 4 && sum(times) < 3) times <- c(times, sum(system.time(solve())[1:2]))
cat(min(times), "\n")
