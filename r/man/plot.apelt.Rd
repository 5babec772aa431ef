\name{plot.apelt}
\alias{plot.apelt}
\alias{print.apelt}
\alias{summary.apelt}
\alias{as.data.frame.apelt}
\alias{fitted.apelt}
\title{Look at a Result}
\description{
  \code{plot} draws the values, the normal level as a green line, episodes in orange above it and blue below, outliers
  and values off the scale as crosses, and level shifts as dashed lines. \code{print} lists the episodes, and \code{summary} adds the outliers
  and what was estimated.
}
\usage{
\method{plot}{apelt}(x, column = NULL, xlab = NULL, ylab = NULL,
     pch = 20, cex = NULL, col = "grey35", ...)
\method{print}{apelt}(x, ...)
\method{summary}{apelt}(object, ...)
\method{as.data.frame}{apelt}(x, row.names = NULL, optional = FALSE,
     what = c("episodes", "segments", "rows"), ...)
\method{fitted}{apelt}(object, ...)
}
\arguments{
  \item{x, object}{A result of \code{\link{detect}}.}
  \item{column}{The column of a joint series to draw; by default a panel for each of the first few that moved.}
  \item{xlab, ylab, pch, cex, col, \dots}{For \code{\link{plot.default}}.}
  \item{row.names, optional}{See \code{\link{as.data.frame}}.}
  \item{what}{\code{"rows"} gives the rows in analysed order, each with its \code{row} in the data, \code{value},
    \code{state}, \code{expected} value and more.}
}
\value{
  \code{as.data.frame} gives a data frame. \code{fitted} gives each row's normal value, with its level and seasons, in
  the data's order.
}
\examples{
set.seed(1)
load <- ts(10 * sin(1:720 * 2 * pi / 24) + rnorm(720) + 5 * (1:720 \%in\% 401:420), frequency = 24)
result <- detect(load)
summary(result)
plot(result)
head(as.data.frame(result, what = "rows"))
}
