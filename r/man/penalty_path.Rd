\name{penalty_path}
\alias{penalty_path}
\alias{plot.apelt_path}
\title{Show at What Penalties Each Episode Survives}
\description{
  Finds every segmentation that is optimal as both penalties are scaled. Scale 1 is what \code{\link{detect}} uses.
}
\usage{
penalty_path(x, ..., min_scale = NULL, max_scale = NULL, fit = NULL)
\method{plot}{apelt_path}(x, xlab = "row", ylab = "scale of the penalties", ...)
}
\arguments{
  \item{x, \dots, fit}{As for \code{\link{detect}}. For \code{plot}, a path and arguments of \code{\link{plot.default}}.}
  \item{min_scale, max_scale}{The range of scales; by default 0.5 to 8.}
  \item{xlab, ylab}{The axes' titles.}
}
\value{
  A list with \code{episodes}, a data frame that gives each one's \code{min_scale} and \code{max_scale}, and
  \code{steps}, the segmentations by ascending scale.
}
\examples{
set.seed(1)
path <- penalty_path(rnorm(500) + 4 * (1:500 \%in\% 101:120) - 1.5 * (1:500 \%in\% 301:330))
path
plot(path)
}
