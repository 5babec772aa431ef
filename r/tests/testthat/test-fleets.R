test_that("several columns name a series, and come back in their own types", {
  results <- detect_all(fleet(), sample = c("host", "disk"))
  episodes <- as.data.frame(results)
  expect_identical(as.list(episodes[c("host", "disk", "first_row")]), list(host = 2L, disk = "b", first_row = 201))
  rows <- as.data.frame(results, what = "rows")
  expect_equal(rows$value, fleet()$load[rows$row])
  expect_equal(rows$host, fleet()$host[rows$row])
  expect_equal(rows$row[rows$state == "epidemic"], 1701:1740)
})

test_that("a dead series is listed, and the others go on", {
  expect_warning(results <- detect_all(cbind(dead = NA, live = planted())), "Left out 1 of 2", class = "apelt_warning")
  expect_named(attr(results, "failures"), "dead")
  expect_equal(spans(results$live), c(201, 240))
})

test_that("tibbles and data.tables go in and come out", {
  skip_if_not_installed("tibble")
  skip_if_not_installed("data.table")
  for (convert in list(tibble::as_tibble, data.table::as.data.table)) {
    episodes <- convert(detect_all(convert(fleet()), sample = c("host", "disk")))
    expect_equal(class(episodes), class(convert(fleet())))
    expect_equal(episodes$from, hours()[201])
    expect_equal(nrow(convert(detect(planted()), what = "rows")), 500)
  }
})

test_that("watchers keep their series apart, also through a file", {
  table <- fleet()[1001:2000, ]
  streams <- watchers(learn = 100)
  early <- table$time < hours()[150]
  with(table[early, ], push(streams, load, time, sample = host))
  streams <- read_watcher(write_watcher(streams, tempfile()))
  events <- rbind(with(table[!early, ], push(streams, load, time, sample = host))[1:2], finish(streams)[1:2])
  expect_equal(events$series[events$event == "close"], "2")
  expect_error(push(streams, 1:3), "`sample` must name")
})

test_that("the strongest series are drawn, or those named", {
  pdf(NULL)
  on.exit(dev.off())
  results <- detect_all(fleet(), sample = c("host", "disk"))
  expect_identical(plot(results), results)
  expect_equal(par("mfrow"), c(1, 1))
  expect_error(plot(results, "z"), "no series 'z'")
})
