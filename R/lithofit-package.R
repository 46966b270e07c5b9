#' @keywords internal
#' @useDynLib lithofit, .registration = TRUE, .fixes = "C_"
#' @importFrom rlang %||%
#' @importFrom stats coef fitted formula na.omit na.pass nobs predict residuals update
"_PACKAGE"

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment
