# A test that draws no seed of its own still repeats.
set.seed(1)
