test_that("residuals and fitted values add up to the data, in its order", {
  table <- data.frame(time = hours(), load = planted() + 10 * sin(1:500 * pi / 12))[500:1, ]
  result <- suppressWarnings(detect(table))
  expect_equal(fitted(result) + residuals(result), table$load)
  expect_equal(mean(rev(residuals(result))[201:240]), 6, tolerance = 0.1)
})

test_that("predict judges new rows by a fit or a result", {
  set.seed(3)
  past <- rnorm(1000)
  for (learned in list(fit(past), detect(past))) {
    expect_equal(which(predict(learned, planted(), type = "state") == "epidemic"), 201:240)
    expect_lt(max(abs(predict(learned, planted()))), 0.2)
  }
})

test_that("a plot zooms on an episode, or shows the terms", {
  pdf(NULL)
  on.exit(dev.off())
  result <- detect(planted() + 10 * sin(1:500 * pi / 12))
  plot(result, episode = 1, xaxs = "i")
  expect_equal(par("usr")[1:2], c(121, 320))
  expect_identical(plot(result, terms = TRUE), result)
  expect_error(plot(result, episode = 2), "one of the 1 episodes")
})
