# Noise with an episode in rows 201 to 240.
planted <- function(n = 500) {
  set.seed(1)
  rnorm(n) + 6 * (seq_len(n) %in% 201:240)
}

hours <- function(n = 500, zone = "UTC") as.POSIXct("2024-10-20", tz = zone) + 3600 * (seq_len(n) - 1)

# Four series, of which the last has an episode.
fleet <- function() {
  table <- expand.grid(time = hours(), host = 1:2, disk = c("a", "b"), stringsAsFactors = FALSE)
  set.seed(2)
  table$load <- c(rnorm(1500), planted())
  table
}

spans <- function(result) c(rbind(result$episodes$first_row, result$episodes$last_row))

# The lines that the command writes for a table. APELT names the command; by default it is on the PATH.
command <- function(table, verb, ...) {
  program <- Sys.getenv("APELT", Sys.which("apelt"))
  testthat::skip_if(program == "", "needs the command apelt")
  file <- tempfile(fileext = ".csv")
  write.csv(table, file, row.names = FALSE)
  system2(program, shQuote(c(verb, file, "--quiet", ...)), stdout = TRUE)
}

command_episodes <- function(table, ...) {
  episodes <- read.csv(text = command(table, "detect", "--format", "csv", ...))
  episodes$ongoing <- episodes$ongoing == "true"
  episodes
}
