\name{plot.apelt}
\alias{plot.apelt}
\alias{print.apelt}
\alias{summary.apelt}
\alias{as.data.frame.apelt}
\alias{plot.apelt_list}
\title{Look at a Result}
\description{
  \code{plot} draws the values, the normal level as a green line in its 95\% band,
  episodes in orange above it and blue below, outliers
  and values off the scale as crosses, and level shifts as dashed lines. \code{print} lists the episodes, and \code{summary} adds the outliers
  and what was estimated.
}
\usage{
\method{plot}{apelt}(x, column = NULL, xlab = NULL, ylab = NULL,
     pch = 20, cex = NULL, col = "grey35", ..., episode = NULL, terms = FALSE)
\method{plot}{apelt_list}(x, series = NULL, ...)
\method{print}{apelt}(x, ...)
\method{summary}{apelt}(object, ...)
\method{as.data.frame}{apelt}(x, row.names = NULL, optional = FALSE,
     what = c("episodes", "segments", "rows"), ...)
}
\arguments{
  \item{x, object}{A result of \code{\link{detect}} or \code{\link{detect_all}}.}
  \item{episode}{The number of an episode, to draw only the rows around it.}
  \item{terms}{Draw the parts of the normal value instead: the level, two cycles of each season, and the rest.}
  \item{series}{The names or numbers of the series to draw; by default the five with the strongest episodes.}
  \item{column}{The column of a joint series to draw; by default a panel for each of the first few that moved.}
  \item{xlab, ylab, pch, cex, col, \dots}{For \code{\link{plot.default}}.}
  \item{row.names, optional}{See \code{\link{as.data.frame}}.}
  \item{what}{\code{"rows"} gives the rows in analysed order, each with its \code{row} in the data, \code{value},
    \code{state}, \code{expected} value and more.}
}
\value{
  \code{as.data.frame} gives a data frame. \code{tibble::as_tibble} and \code{data.table::as.data.table} take
  \code{what} too.
}
\examples{
set.seed(1)
load <- ts(10 * sin(1:720 * 2 * pi / 24) + rnorm(720) + 5 * (1:720 \%in\% 401:420), frequency = 24)
result <- detect(load)
summary(result)
plot(result)
head(as.data.frame(result, what = "rows"))
}
