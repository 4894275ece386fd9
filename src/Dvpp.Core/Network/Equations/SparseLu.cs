using System.Runtime.CompilerServices;

namespace Dvpp.Core.Network.Equations;

/// <summary>One term of a sparse matrix. Terms at the same place add up.</summary>
internal readonly record struct Entry(int Row, int Column, double Value);

/// <summary>
/// Gaussian elimination that keeps a network's matrix sparse: the emptiest column first, and in it the emptiest row
/// with a large enough pivot. MathNet factors dense matrices only, and a run solves some 100,000 times.
/// </summary>
internal sealed class SparseLu
{
    /// <summary>The usual compromise between sparsity and the growth of rounding errors.</summary>
    private const double PivotThreshold = 0.1;

    private readonly Entry[] eliminations;
    private readonly Entry[] upper;
    private readonly (int Row, int Column, double Inverse, int FirstUpper)[] pivots;

    private SparseLu(Entry[] eliminations, Entry[] upper, (int, int, double, int)[] pivots) =>
        (this.eliminations, this.upper, this.pivots) = (eliminations, upper, pivots);

    /// <summary>The multiplications in one solve.</summary>
    public int Terms => eliminations.Length + upper.Length + pivots.Length;

    /// <returns>Null where the matrix is singular or not finite.</returns>
    public static SparseLu? Factor(int size, IEnumerable<Entry> entries, WorkBudget budget)
    {
        var rows = Enumerable.Range(0, size).Select(_ => new Dictionary<int, double>()).ToArray();
        var columns = Enumerable.Range(0, size).Select(_ => new HashSet<int>()).ToArray();
        foreach (var entry in entries)
        {
            Add(entry.Row, entry.Column, entry.Value);
        }

        var scales = rows.Select(row => row.Count == 0 ? 1 : row.Values.Max(Math.Abs)).ToArray();
        var open = Enumerable.Range(0, size).ToList();
        List<Entry> eliminations = [], upper = [];
        var pivots = new (int, int, double, int)[size];
        for (var done = 0; done < size; done++)
        {
            var column = TakeEmptiest(open, columns);
            var row = PivotRow(column, columns[column], rows, scales);
            if (row < 0)
            {
                return null;
            }

            rows[row].Remove(column, out var pivot);
            columns[column].Remove(row);
            pivots[done] = (row, column, 1 / pivot, upper.Count);
            budget.Spend((WorkBudget.PerFactorTerm * (rows[row].Count + 1L) * (columns[column].Count + 1)) + open.Count);
            foreach (var (other, value) in rows[row])
            {
                upper.Add(new(row, other, value));
                columns[other].Remove(row);
            }

            foreach (var target in columns[column])
            {
                rows[target].Remove(column, out var below);
                eliminations.Add(new(target, row, below / pivot));
                foreach (var (other, value) in rows[row])
                {
                    Add(target, other, -below / pivot * value);
                }
            }
        }

        return new([.. eliminations], [.. upper], pivots);

        void Add(int row, int column, double value)
        {
            if (value != 0)
            {
                rows[row][column] = rows[row].GetValueOrDefault(column) + value;
                columns[column].Add(row);
            }
        }
    }

    /// <summary>Overwrites <paramref name="right"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] right, double[] solution)
    {
        foreach (var (target, source, factor) in eliminations)
        {
            right[target] -= factor * right[source];
        }

        var end = upper.Length;
        for (var index = pivots.Length - 1; index >= 0; index--)
        {
            var (row, column, inverse, first) = pivots[index];
            var sum = right[row];
            for (var term = first; term < end; term++)
            {
                sum -= upper[term].Value * solution[upper[term].Column];
            }

            solution[column] = sum * inverse;
            end = first;
        }
    }

    private static int TakeEmptiest(List<int> open, HashSet<int>[] columns)
    {
        var best = 0;
        for (var index = 1; index < open.Count; index++)
        {
            best = columns[open[index]].Count < columns[open[best]].Count ? index : best;
        }

        var column = open[best];
        open.RemoveAt(best);
        return column;
    }

    private static int PivotRow(int column, HashSet<int> candidates, Dictionary<int, double>[] rows, double[] scales)
    {
        var largest = 0.0;
        foreach (var row in candidates)
        {
            largest = Math.Max(largest, Math.Abs(rows[row][column]) / scales[row]);
        }

        var best = -1;
        foreach (var row in candidates)
        {
            var isLarge = largest > 0 && Math.Abs(rows[row][column]) / scales[row] >= PivotThreshold * largest;
            best = isLarge && (best < 0 || rows[row].Count < rows[best].Count) ? row : best;
        }

        return best;
    }
}
