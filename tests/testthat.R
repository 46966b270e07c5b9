library(testthat)
library(lithofit)

test_check("lithofit")
