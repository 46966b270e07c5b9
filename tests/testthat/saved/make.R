# Saves one model of each kind, with rows to predict and its predictions, in a folder for the
# present format. Run it from tests/testthat when a kind of model or a format is added. A file that
# exists is a released model and is never made again.
helpers <- new.env(parent = asNamespace("lithofit"))
for (helper in list.files(".", "^helper")) sys.source(helper, helpers)

folder <- file.path("saved", paste0("format-", evalq(model_format, helpers)))
dir.create(folder, showWarnings = FALSE)
jobs <- helpers$example_jobs()
for (kind in names(jobs)) {
  path <- file.path(folder, paste0(kind, ".rds"))
  if (file.exists(path)) next
  model <- jobs[[kind]]$fit()
  newdata <- jobs[[kind]]$newdata
  saved <- list(model = model, newdata = newdata, predicted = predict(model, newdata))
  saveRDS(saved, path, compress = "xz")
}
