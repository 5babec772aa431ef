test_that("vectors, matrices, time series and data frames are taken", {
  x <- planted()
  for (shape in list(x, as.integer(100 * x), matrix(x), ts(x, 1950, frequency = 12), data.frame(level = x))) {
    expect_equal(spans(detect(shape, alpha = 0.01)), c(201, 240))
  }
  expect_equal(detect(ts(x, 1950, frequency = 4))$episodes$from, 2000)
  expect_equal(lapply(detect_all(cbind(a = x, b = rev(x))), spans), list(a = c(201, 240), b = c(261, 300)))
})

test_that("NA is a missing value that keeps its row", {
  expect_warning(result <- detect(replace(planted(), 1:2, NA)), "2 rows", class = "apelt_warning")
  expect_equal(c(result$n, spans(result)), c(498, 201, 240))
})

test_that("times come back in their class and zone", {
  west <- as.POSIXct("2024-01-01", tz = "America/St_Johns") + 1:500 / 4
  for (times in list(as.Date("2020-01-01") + 0:499, hours(zone = "Asia/Kolkata"), west)) {
    expect_identical(detect(planted(), position = times)$episodes$to, times[240])
  }
})

test_that("shuffled rows are sorted, and fitted values follow the data", {
  table <- data.frame(time = hours(), level = planted() + 5 * sin(1:500 * pi / 12))
  order <- sample(500)
  result <- detect(table[order, ], period = as.difftime(1, units = "days"))
  expect_equal(spans(result), c(201, 240))
  expect_equal(fitted(result), fitted(detect(table, period = "day"))[order])
})

test_that("any text serves as a group", {
  groups <- c("\u00fc\"\\\t.", "--alpha \U0001F600")
  expect_equal(detect(planted(), group = factor(rep(groups, c(220, 280))))$episodes$group, groups)
})

test_that("a long table says which hosts moved", {
  set.seed(1)
  long <- data.frame(time = rep(as.POSIXct("2024-01-01", "UTC") + 60 * 0:399, 3), host = rep(letters[1:3], each = 400))
  long$cpu <- rnorm(1200) + 5 * (1:1200 %in% 501:540) - 3 * (1:1200 %in% 901:940)
  result <- detect(long, across = "host")
  expect_equal(result$episodes$moved[[1]], c("b", "c"))
  expect_equal(result$episodes$moved_shifts[[1]], c(5, -3), tolerance = 0.15)
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_identical(plot(result), result)
})

test_that("joint columns have list columns", {
  result <- detect(cbind(a = planted(), b = rev(planted())), joint = TRUE, baseline = c(-0.1, 0), tails = FALSE)
  expect_equal(unclass(result$episodes$moved), list("a", "b"))
  expect_equal(result$baseline, c(-0.1, 0))
  expect_equal(dim(fitted(result)), c(500, 2))
  chosen <- detect(cbind(a = planted(), b = rev(planted())), joint = TRUE, subsets = TRUE)
  expect_equal(unclass(chosen$episodes$moved), list("a", "b"))
})

test_that("errors have a class and name their cause", {
  expect_error(detect(planted(), alpha = 7), "`alpha`", class = "apelt_option_error")
  expect_error(detect(planted(), min_lenght = 7), "did you mean `min_length`")
  expect_error(detect(planted(), 0.01), "must be named")
  expect_error(detect(planted(), exclude = data.frame(start = Sys.Date())), "takes the path of a file")
  expect_error(detect(planted(), alpha = NA), "`alpha`")
  expect_error(detect(c(1, 2, Inf, 4)), "row 3", class = "apelt_data_error")
  expect_error(detect(double()), "no values")
  expect_error(detect(factor(1:10)), "not of class factor")
  expect_error(detect(1:10, weight = 1:2), "'weight' has 2 rows")
  expect_error(detect(cbind(planted(), planted())), "detect_all")
  expect_error(detect("tumour.cnr"), "Read the file first")
  expect_error(detect(1:10, fit = tempfile()), "no file", class = "apelt_file_error")
})
