test_that("forked children work after their parent has", {
  skip_on_os("windows")
  x <- planted(400000)
  first <- function(...) detect(x, threads = 2)$episodes$first_row[1]
  stream <- watcher()
  expect_equal(c(first(), unlist(parallel::mclapply(1:2, first, mc.cores = 2))), rep(201, 3))
  refusal <- parallel::mccollect(parallel::mcparallel(push(stream, 1)))[[1]]
  expect_match(refusal, "belongs to another process")
})

test_that("an interrupt stops a long call", {
  skip_on_os("windows")
  x <- planted(2000000)
  system(paste("(sleep 1; kill -INT", Sys.getpid(), ")"), wait = FALSE)
  outcome <- tryCatch(
    detect(x, preset = "paper", baseline = 0, sigma = 1, search = "full"),
    interrupt = function(condition) "interrupted"
  )
  expect_equal(outcome, "interrupted")
  expect_equal(spans(detect(planted())), c(201, 240))
})

test_that("a worker that dies is started anew, and spares the watchers", {
  stream <- watcher()
  worker_of("analyses")$kill()
  expect_equal(spans(detect(planted())), c(201, 240))
  expect_true("open" %in% push(stream, planted())$event)
})
