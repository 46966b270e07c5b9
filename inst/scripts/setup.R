# Installs a checkout of lithofit, and the packages that it lacks, for the two commands beside this
# file. Packages go to the first library that can be written to, or else to a new personal one.

writable_library <- function() {
  libraries <- .libPaths()[file.access(.libPaths(), 2) == 0]
  if (length(libraries) > 0) {
    return(libraries[[1]])
  }
  personal <- path.expand(strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][[1]])
  dir.create(personal, recursive = TRUE, showWarnings = FALSE)
  .libPaths(c(personal, .libPaths()))
  personal
}

is_installed <- function(packages) {
  vapply(packages, function(package) nzchar(system.file(package = package)), NA)
}

# The packages named in one field of DESCRIPTION.
described_packages <- function(root, field) {
  entries <- strsplit(read.dcf(file.path(root, "DESCRIPTION"), field)[[1]], ",")[[1]]
  trimws(sub("\\(.*", "", entries))
}

# A failure to install one of `needed` stops the script. The `wanted` are only tried.
install_missing <- function(needed, wanted = character()) {
  missing <- unique(c(needed, wanted))
  missing <- missing[!is_installed(missing)]
  if (length(missing) > 0) {
    if (any(getOption("repos", "@CRAN@") == "@CRAN@")) utils::chooseCRANmirror(FALSE, 1)
    message("Installing ", toString(missing))
    # fs, which testthat needs, otherwise asks for a system library that a new machine lacks.
    Sys.setenv(USE_BUNDLED_LIBUV = "1")
    utils::install.packages(missing, writable_library(), Ncpus = 2, quiet = TRUE)
  }
  if (!all(is_installed(needed))) {
    stop(
      "Could not install ", toString(needed[!is_installed(needed)]),
      ". Run install.packages() on it in R to see why.",
      call. = FALSE
    )
  }
}

# Builds from a copy, so that the checkout gains no object files, and only if the sources changed.
install_lithofit <- function(root) {
  parts <- file.path(root, c("DESCRIPTION", "NAMESPACE", "LICENSE", "R", "src", "man", "inst"))
  parts <- parts[file.exists(parts)]
  files <- c(parts[!dir.exists(parts)], list.files(parts, recursive = TRUE, full.names = TRUE))
  sums <- unname(tools::md5sum(files[!grepl("[.](o|so|dll)$", files)]))
  record <- system.file("sources.md5", package = "lithofit")
  if (nzchar(record) && identical(readLines(record), sums)) {
    return(invisible())
  }
  copy <- file.path(tempfile(), "lithofit")
  dir.create(copy, recursive = TRUE)
  file.copy(parts, copy, recursive = TRUE, copy.mode = FALSE)
  writeLines(sums, file.path(copy, "inst", "sources.md5"))
  message("Installing lithofit")
  library <- writable_library()
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  output <- suppressWarnings(system2(
    file.path(R.home("bin"), "R"), c("CMD INSTALL --preclean -l", shQuote(c(library, copy))),
    stdout = TRUE, stderr = TRUE
  ))
  if (!is.null(attr(output, "status"))) {
    writeLines(output)
    stop("Could not build lithofit. The output above says why.", call. = FALSE)
  }
}
