\name{watcher}
\alias{watcher}
\alias{watchers}
\alias{push}
\alias{finish}
\alias{write_watcher}
\alias{read_watcher}
\title{Follow a Stream}
\description{
  A watcher follows one series as its rows arrive, in bounded memory. \code{push} gives it rows, and \code{finish} ends
  the input, so that every open episode closes or is retracted. \code{watchers} keeps one for each series of a fleet.

  A watcher changes in place, and belongs to the process that made it. To go on later or elsewhere, use
  \code{write_watcher} and \code{read_watcher}, not \code{saveRDS}.
}
\usage{
watcher(fit = NULL, ..., series = NULL, learn = NULL, horizon = NULL)
watchers(fit = NULL, ..., learn = NULL, horizon = NULL)
push(watcher, values, times = NULL, weights = NULL, trials = NULL, sample = NULL)
finish(watcher)
write_watcher(watcher, file)
read_watcher(file)
}
\arguments{
  \item{fit}{A result of \code{\link{fit}}, or its file. Without one, the watcher learns from the first rows.}
  \item{\dots}{Options, as for \code{\link{detect}}. Only the command watches with covariates.}
  \item{series}{The series' name, which chooses among those of a fit.}
  \item{learn}{The number of rows to learn from.}
  \item{horizon}{The rows that are kept. An episode must show within half as many.}
  \item{watcher}{A result of \code{watcher} or \code{watchers}.}
  \item{sample}{For \code{watchers}, each row's series. One that the fit lacks learns by itself.}
  \item{values}{One value or many. \code{NA} is a missing one.}
  \item{times}{Their times, dates or seconds. A row that comes late is dropped.}
  \item{weights, trials}{Their weights, and the binomial model's trials.}
  \item{file}{A file's name. It is written whole or not at all.}
}
\value{
  \code{push} and \code{finish} give a data frame of events. An episode has an \code{event} \code{"open"}, any
  \code{"update"}, and a \code{"close"} or \code{"retract"}, under one \code{id}. An \code{"outlier"} is final.
  \code{row} is the row that caused the event, and the other columns are an episode's.
}
\examples{
set.seed(1)
stream <- watcher(fit(rnorm(1000)))
push(stream, rnorm(100))
push(stream, rnorm(20, 4))[c("event", "row", "first_row", "shift")]
finish(stream)$event
}
