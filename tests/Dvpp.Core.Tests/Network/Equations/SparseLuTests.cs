using Dvpp.Core.Network.Equations;
using MathNet.Numerics.LinearAlgebra;

namespace Dvpp.Core.Tests.Network.Equations;

public class SparseLuTests
{
    [Fact]
    public void Random_matrices_with_empty_diagonals_and_uneven_rows_are_solved_as_a_dense_solver_does()
    {
        var random = new Random(5);
        for (var size = 2; size < 60; size += 3)
        {
            var dense = Matrix<double>.Build.Dense(size, size);
            List<Entry> entries = [];
            for (var row = 0; row < size; row++)
            {
                var scale = Math.Pow(10, random.Next(-3, 4));
                entries.Add(new(row, (row + 1) % size, 2 * scale));
                entries.AddRange(Enumerable.Range(0, 3).Select(_ => new Entry(row, random.Next(size), scale * (random.NextDouble() - 0.5))));
            }

            entries.ForEach(entry => dense[entry.Row, entry.Column] += entry.Value);
            var right = Vector<double>.Build.Dense(size, _ => random.NextDouble());
            var (expected, solution) = (dense.Solve(right), new double[size]);

            SparseLu.Factor(size, entries, Networks.Budget)!.Solve([.. right], solution);

            Assert.All(expected.Zip(solution), pair => Assert.Equal(pair.First, pair.Second, 1e-9 * expected.AbsoluteMaximum()));
        }
    }

    [Theory]
    [InlineData(4)]
    [InlineData(double.NaN)]
    public void A_singular_or_undefined_matrix_has_no_factors(double corner) =>
        Assert.Null(SparseLu.Factor(2, [new(0, 0, 1), new(0, 1, 2), new(1, 0, 2), new(1, 1, corner)], Networks.Budget));
}
