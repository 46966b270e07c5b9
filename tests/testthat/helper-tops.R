# A simulated well through six formations, A to F, of distinct gamma ray and density. `missing`
# takes formations out, and `logged` is the first and last of the seven boundaries that it spans.
layered_well <- function(name, missing = integer(), level = 1000 + stats::rnorm(1, sd = 30),
                         logged = c(1, 7), cover = 20) {
  thickness <- replace(c(40, 30, 25, 35, 30, 40) * exp(stats::rnorm(6, sd = 0.15)), missing, 0)
  edges <- level + cumsum(c(0, thickness))
  ends <- edges[logged] + ifelse(logged == c(1, 7), c(-cover, 0), c(12, -12))
  depth <- seq(ends[[1]], ends[[2]] - 0.1, by = 0.5)
  layer <- findInterval(depth, edges) + 1
  noise <- function(sd) stats::rnorm(length(depth), sd = sd)
  list(
    logs = data.frame(
      well = name, depth = depth, GR = c(70, 110, 40, 135, 65, 95, 30)[layer] + noise(5),
      RHOB = c(2.1, 2.3, 2.5, 2.4, 2.2, 2.6, 2.3)[layer] + noise(0.03)
    ),
    tops = data.frame(well = name, formation = LETTERS[1:6], depth = edges[1:6])[thickness > 0, ]
  )
}

bind_layered <- function(...) {
  lapply(c(logs = "logs", tops = "tops"), function(part) {
    do.call(rbind, lapply(list(...), `[[`, part))
  })
}

layered_field <- function(count = 3, ...) {
  withr::local_seed(1)
  do.call(bind_layered, lapply(paste0("K-", seq_len(count)), layered_well, ...))
}

# One model of four wells, fitted once for all the tests that only read it.
layered_fit <- local({
  fit <- NULL
  function() {
    if (is.null(fit)) {
      field <- layered_field(4)
      fit <<- withr::with_seed(1, fit_tops(field$logs, field$tops))
    }
    fit
  }
})

# The picks are within `metres` of the well's tops, and NA for exactly the `unpicked` formations.
expect_tops <- function(picks, well, unpicked = character(), metres = 1.5) {
  testthat::expect_equal(picks$formation[is.na(picks$depth)], unpicked)
  actual <- well$tops$depth[match(picks$formation, well$tops$formation)]
  testthat::expect_lt(max(abs(picks$depth - actual), na.rm = TRUE), metres)
}
