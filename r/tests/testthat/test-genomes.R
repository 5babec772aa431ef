test_that("reads are compared with a panel, and get whole copies", {
  set.seed(1)
  usual <- runif(800, 200, 900)
  table <- data.frame(chromosome = "chr1", start = 1000 * (0:799), end = 1000 * (1:800))
  table$tumour <- rpois(800, usual * ifelse(seq_len(800) %in% 101:150, 0.5, 1))
  for (name in c("n1", "n2", "n3")) table[[name]] <- rpois(800, usual)

  found <- detect(table, column = "tumour", panel = c("n1", "n2", "n3"), purity = 1)

  expect_equal(found$episodes$change, "loss")
  expect_equal(found$episodes$copies, 1)
})
