library(testthat)
library(apelt)

test_check("apelt")
