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
                entries.AddRange(
                    Enumerable.Range(0, 3).Select(_ => new Entry(row, random.Next(size), scale * (random.NextDouble() - 0.5))));
            }

            entries.ForEach(entry => dense[entry.Row, entry.Column] += entry.Value);
            var right = Vector<double>.Build.Dense(size, _ => random.NextDouble());
            var (expected, solution) = (dense.Solve(right), new double[size]);

            // The plan is made for other values in the same places.
            EliminationPlan? plan = null;
            SparseLu.Factor(
                size, [.. entries.Select(entry => entry with { Value = random.NextDouble() })], ref plan, Networks.Budget);
            SparseLu.Factor(size, [.. entries], ref plan, Networks.Budget)!.Solve([.. right], solution);

            Assert.All(expected.Zip(solution), pair => Assert.Equal(pair.First, pair.Second, 1e-7 * expected.AbsoluteMaximum()));
        }
    }

    [Theory]
    [InlineData(4)]
    [InlineData(double.NaN)]
    public void A_singular_or_undefined_matrix_has_no_factors(double corner)
    {
        EliminationPlan? plan = null;

        Assert.Null(SparseLu.Factor(2, [new(0, 0, 1), new(0, 1, 2), new(1, 0, 2), new(1, 1, corner)], ref plan, Networks.Budget));
    }

    [Fact]
    public void A_plan_whose_pivot_has_vanished_is_made_anew()
    {
        EliminationPlan? plan = null;
        var solution = new double[2];
        SparseLu.Factor(2, [new(0, 0, 1), new(0, 1, 0), new(1, 0, 0), new(1, 1, 1)], ref plan, Networks.Budget);

        SparseLu.Factor(2, [new(0, 0, 0), new(0, 1, 1), new(1, 0, 1), new(1, 1, 0)], ref plan, Networks.Budget)!.Solve(
            [3, 4], solution);

        Assert.Equal([4, 3], solution);
    }
}
