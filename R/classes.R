# What the models of a factor response share.

# The number of classes in a model frame's response, or zero if it is numeric.
count_classes <- function(frame, most = 1000) {
  classes <- nlevels(frame$y)
  name <- frame$spec$response
  if (classes == 1) {
    abort_input(c(
      "The response {.field {name}} has only one class, {.val {levels(frame$y)}}.",
      i = "Give rows of two classes or more."
    ))
  }
  if (classes > most || (classes > 50 && classes > frame$n / 2)) {
    abort_input(c(
      "The response {.field {name}} has {classes} classes in {frame$n} rows, which is too many.",
      i = "If it holds numbers as text, convert it with {.fn as.numeric}."
    ))
  }
  classes
}

# The centre and spread of `x`, by weight. The spread of a constant is 1, so that it can divide.
centre_and_spread <- function(x, weights = NULL) {
  if (is_constant(x)) {
    return(c(centre = x[[1]], spread = 1))
  }
  average <- function(x) if (is.null(weights)) mean(x) else sum(weights / sum(weights) * x)
  centre <- average(x)
  # Squares of very large or very small values would leave the range of a double.
  size <- max(abs(range(x) - centre))
  c(centre = centre, spread = size * sqrt(average(((x - centre) / size)^2)))
}
