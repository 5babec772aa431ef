# Flags the rows of hourly demand that lie far from a fit. Prints the seconds of the fit alone, or NA if the package is
# not installed.
#
#     Rscript forecasters.R forecast|mgcv FILE

arguments <- commandArgs(trailingOnly = TRUE)
if (!suppressMessages(requireNamespace(arguments[1], quietly = TRUE))) {
  cat("NA\n")
  quit()
}

rows <- read.csv(arguments[2])
clock <- as.POSIXlt(substr(rows$timestamp, 1, 13), format = "%Y-%m-%dT%H", tz = "UTC")
rows <- cbind(rows, hour = clock$hour, weekday = factor(clock$wday), day = clock$yday, time = seq_len(nrow(rows)))
fit <- switch(arguments[1],
  forecast = function() {
    forecast::remainder(forecast::mstl(forecast::msts(rows$value, seasonal.periods = c(24, 168, 8766))))
  },
  mgcv = function() {
    terms <- value ~ weekday + holiday + s(hour, bs = "cc", k = 24, by = weekday) + s(day, bs = "cc", k = 30) +
      s(temperature) + s(time)
    knots <- list(hour = c(0, 24), day = c(0, 366))
    residuals(mgcv::bam(terms, data = rows, knots = knots, discrete = TRUE))
  }
)
seconds <- system.time(left <- fit())[["elapsed"]]
message(sum(abs(left) > 4 * mad(left)), " rows flagged")
cat(seconds, "\n")
