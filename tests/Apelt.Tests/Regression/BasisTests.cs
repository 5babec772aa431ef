using Apelt.Data;
using Apelt.Normal;
using Apelt.Numerics;
using Apelt.Regression;
using Apelt.Simulation;

namespace Apelt.Tests.Regression;

/// <summary>The quick sums of a basis, against its dense matrix.</summary>
public class BasisTests
{
    private const int Rows = 2500;
    private static readonly Period OneDay = Period.Of(TimeSpan.FromDays(1));

    private static readonly Dictionary<string, Term> Terms = new()
    {
        ["on the knots"] = new(new Cycle(OneDay, 288)),
        ["between them"] = new(new Cycle(OneDay, 50) { Interpolates = true }),
        ["long runs"] = new(new Timeline([1e4, 2e5, 2e5, 5e5, 7e5])),
        ["classes"] = new(null, new Stretches([1e5, 3e5])),
        ["both"] = new(new Cycle(OneDay, 6) { Interpolates = true }, new DaysOff(150, 48, default)),
    };

    public static TheoryData<string> Names => [.. Terms.Keys];

    [Theory, MemberData(nameof(Names))]
    public void A_basis_gives_the_products_and_normal_equations_of_its_matrix(string name)
    {
        var (term, random) = (Terms[name], new SeededRandom(1));
        var series =
            new Series(new double[Rows]) { Times = Enumerable.Range(0, Rows).Select(i => 300.0 * i).ToArray() };
        var clock = new Clock(series, new Observations([series.Columns[0]], default, default, [0, Rows], null));
        int size = term.Knots * term.Classes;
        double[][] columns = [.. Enumerable.Range(0, size).Select(k => Term.Sum(
            [term with { Values = [.. Enumerable.Range(0, size).Select(j => j == k ? 1.0 : 0)] }], clock))];
        var (basis, system) = (new Basis(term, clock), new PenalisedSystem(term, isLevel: false));
        Draws.Each(size, random.Normal).CopyTo(system.Values, 0);
        double[] residuals = Draws.Each(Rows, random.Normal), weights = Draws.Each(Rows, random.Uniform);
        double[] partial = [.. residuals];

        basis.AddTo(partial, system.Values, 1);
        basis.Project(residuals, weights, system);

        double Fitted(int row) => columns.Select((column, k) => column[row] * system.Values[k]).Sum();
        double Product(double[] a, double[] b) => Moments.Dot([.. a.Zip(weights, (x, w) => x * w)], b);
        Assert.All(partial, (value, row) => Assert.Equal(residuals[row] + Fitted(row), value, 1e-12));
        Assert.All(columns, (column, k) =>
        {
            Assert.Equal(Product(column, column), system.Squares[k], 1e-9);
            Assert.Equal(Product(column, partial), system.Sums[k], 1e-9);
            Assert.Equal(term.Knots == 1 ? 0 : Product(column, columns[(k + 1) % size]), system.Products[k], 1e-9);
        });
    }
}
