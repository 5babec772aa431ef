fields <- c("first_row", "last_row", "change", "shift", "evidence", "first_row_min", "last_row_max", "ongoing")

# The clocks go back in the third week.
times <- hours(900, "America/New_York")
metric <- data.frame(time = times, load = round(planted(900) + 8 * (as.POSIXlt(times)$hour >= 9), 3))
metric_file <- transform(metric, time = format(time, "%Y-%m-%dT%H:%M:%S%z"))

test_that("copy number gives the command's episodes", {
  start <- rep(0:249 * 50000L, 2)
  log2 <- round(planted() / 8 - (1:500 %in% 401:430), 3)
  bins <- data.frame(chromosome = rep(c("chr1", "chr2"), each = 250), start, end = start + 50000L, gene = "-", log2)
  result <- detect(bins)
  expect_equal(result$episodes[c(fields, "group", "from")], command_episodes(bins)[c(fields, "group", "from")])
  expect_equal(spans(result), c(201, 240, 401, 430))
  expect_equal(result$episodes$change, c("gain", "loss"))
})

test_that("a seasonal metric gives the command's episodes and rows", {
  result <- detect(metric)
  expect_equal(result$episodes[fields], command_episodes(metric_file)[fields], tolerance = 1e-14)
  expect_equal(c(result$episodes$from, result$episodes$to), times[c(201, 240)])
  expect_equal(fitted(result), read.csv(text = command(metric_file, "detect", "--format", "rows"))$expected)
})

test_that("fits pass both ways", {
  theirs <- tempfile()
  writeLines(command(metric_file, "fit"), theirs)
  expect_equal(detect(metric, fit = theirs)$episodes, detect(metric)$episodes)
  ours <- write_fit(fit(metric), tempfile(fileext = ".json.gz"))
  expect_equal(command_episodes(metric_file, "--fit", ours)[fields], detect(metric)$episodes[fields])
  expect_equal(read_fit(ours), fit(metric))
})

test_that("a stream gives the command's events", {
  normal <- write_fit(fit(metric), tempfile())
  lines <- command(metric_file, "watch", "--no-follow", "--fit", normal)
  expect_silent(events <- push(watcher(normal), metric$load, metric$time))
  expect_equal(events$event, sub('.*"event":"(\\w+)".*', "\\1", lines))
  expect_equal(events$row, as.double(sub('.*"row":(\\d+).*', "\\1", lines)) + 1)
  expect_equal(events$from[1], times[201])
})
