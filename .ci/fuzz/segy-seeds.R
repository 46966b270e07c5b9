# Writes the SEG-Y fuzzer's first inputs. From the package's root:
#   Rscript .ci/fuzz/segy-seeds.R
source("tests/testthat/helper-segy.R")
seeds <- c(segy_layouts(), list(uneven = segy_bytes(list(1:2, 3:6, 7:9))))
for (name in names(seeds)) writeBin(seeds[[name]], file.path(".ci/fuzz/segy", name))
