test_that("a result prints, and converts to data frames", {
  result <- detect(replace(planted(), 50, 30))
  expect_output(print(result), "1 episode and 1 outlier in 500 values.*201 +240 +up")
  expect_output(print(summary(result)), "Outliers:.*50 +30")
  expect_identical(as.data.frame(result), result$episodes)
  expect_equal(as.data.frame(result, what = "segments")$state, c("normal", "epidemic", "normal"))
  rows <- as.data.frame(result, what = "rows")
  expect_equal(list(which(rows$state == "epidemic"), which(rows$outlier)), list(201:240, 50L))
  expect_equal(detect(planted(200))$episodes$first_row, double())
})

test_that("a false discovery rate gives probabilities", {
  result <- detect(planted(), fdr = 0.1)
  expect_gt(min(result$episodes$probability[1], as.data.frame(result, what = "rows")$probability[220]), 0.9)
  expect_output(print(result), "probability\n.* 0.999")
})

test_that("many series make one table", {
  table <- data.frame(time = hours(), calm = sin((1:500)^2), a = planted(), b = rev(planted()))
  results <- detect_all(table, column = "*")
  expected <- data.frame(series = c("a", "b"), first_row = c(201, 261), from = hours()[c(201, 261)])
  expect_equal(as.data.frame(results)[names(expected)], expected)
  segments <- as.data.frame(results, what = "segments")
  expect_equal(segments$change, c(NA, NA, "up", NA, NA, "up", NA))
  expect_equal(nrow(as.data.frame(results, what = "rows")), 1500)
  expect_output(print(results), "Episodes in 2 of 3 series.*b +261 +300")
  expect_equal(as.data.frame(detect_all(table, column = "calm"))$series, character())
})

test_that("a fit is written whole or not at all", {
  normal <- fit(planted())
  skip_on_os(c("windows", "mac"))
  for (name in c("fit.json", "fit.json.gz")) {
    folder <- tempfile()
    dir.create(folder)
    file <- file.path(folder, name)
    writeLines("old", file)
    Sys.chmod(file, "600")

    # A limit on the size of files stands for a full disk.
    large <- fit(sin((1:500)^2), period = 100)
    system2("prlimit", c("--pid", worker_of("analyses")$get_pid(), "--fsize=512"))
    expect_error(write_fit(large, file), "cannot write", class = "apelt_file_error")
    worker_of("analyses")$kill()
    expect_equal(readLines(file), "old")

    link <- tempfile(fileext = name)
    file.symlink(file, link)
    write_fit(normal, link)
    expect_equal(read_fit(file)$arguments, normal$arguments)
    expect_equal(format(file.mode(file)), "600")
    expect_equal(list.files(folder, all.files = TRUE, no.. = TRUE), name)
  }
  expect_error(write_fit(normal, file.path(tempfile(), "fit.json")), "no such folder", class = "apelt_file_error")
  expect_error(write_fit(normal, tempdir()), "cannot write", class = "apelt_file_error")
})

test_that("plots span the data", {
  pdf(NULL)
  on.exit(dev.off())
  limits <- function(result) {
    plot(result, xaxs = "i")
    par("usr")[1:2]
  }
  expect_equal(limits(detect(planted(), position = hours())), as.double(range(hours())))
  expect_equal(limits(detect(planted(), group = rep(1:2, each = 250))), c(1, 500))
  expect_equal(limits(detect(pnorm(-planted()), model = "pvalue")), c(1, 500))
  expect_equal(limits(detect(planted(200))), c(1, 200))
  expect_equal(limits(penalty_path(planted())), c(1, 500))
})

test_that("a strong episode survives the whole path", {
  path <- penalty_path(planted(), min_scale = 1, max_scale = 4)
  expect_equal(unlist(as.data.frame(path)[c("first_row", "min_scale", "max_scale")], use.names = FALSE), c(201, 1, 4))
  expect_output(print(path), "scales 1 to 4")
})

test_that("results and fits can be serialised", {
  copy <- function(x) unserialize(serialize(x, NULL))
  expect_equal(fitted(copy(detect(planted()))), fitted(detect(planted(), fit = copy(fit(planted())))))
})

test_that("a saved watcher goes on", {
  stream <- watcher(learn = 150)
  expect_equal(push(stream, planted()[1:220], hours()[1:220])$first_row[1], 201)
  copy <- read_watcher(write_watcher(stream, tempfile()))
  expect_equal(finish(copy), finish(stream))
  expect_warning(push(copy, 1, hours()[1]), "earlier")
  expect_output(print(copy), "220 rows")
  expect_error(read_watcher(tempfile()), "no file", class = "apelt_file_error")
  expect_error(read_watcher(write_fit(fit(planted()), tempfile())), "not written by", class = "apelt_file_error")
})
