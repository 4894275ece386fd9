namespace Dvpp.Core.Network.Equations;

/// <summary>
/// An order of Gaussian elimination that keeps a matrix sparse: the emptiest column first, and in it the emptiest row with
/// a large enough pivot. It serves every matrix with the same entries in the same places, as long as its pivots hold.
/// </summary>
/// <param name="Pivots">In the order of elimination.</param>
/// <param name="EntryCount">Of the matrix that it was made for.</param>
internal sealed record EliminationPlan(EliminationPlan.Pivot[] Pivots, int EntryCount)
{
    /// <summary>The usual compromise between sparsity and the growth of rounding errors.</summary>
    private const double PivotThreshold = 0.1;

    /// <returns>Null where the matrix is singular or not finite.</returns>
    public static EliminationPlan? For(int size, IReadOnlyList<Entry> entries, WorkBudget budget)
    {
        var rows = Enumerable.Range(0, size).Select(_ => new Dictionary<int, double>()).ToArray();
        var columns = Enumerable.Range(0, size).Select(_ => new HashSet<int>()).ToArray();
        foreach (var entry in entries)
        {
            Add(entry.Row, entry.Column, entry.Value);
        }

        var ownEntries = Enumerable.Range(0, entries.Count).ToLookup(index => entries[index].Row);
        var earlier = rows.Select(_ => new List<int>()).ToArray();
        var scales = rows.Select(row => row.Count == 0 ? 1 : row.Values.Max(Math.Abs)).ToArray();
        var open = Enumerable.Range(0, size).ToList();
        var pivots = new Pivot[size];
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
            var strength = Math.Abs(pivot) / rows[row].Values.Append(pivot).Max(Math.Abs);
            pivots[done] = new(row, column, strength, [.. ownEntries[row]], [.. earlier[row]], [.. rows[row].Keys]);
            budget.Spend((WorkBudget.PerPlannedTerm * (rows[row].Count + 1L) * (columns[column].Count + 1)) + open.Count);
            Array.ForEach(pivots[done].Later, other => columns[other].Remove(row));
            foreach (var target in columns[column])
            {
                rows[target].Remove(column, out var below);
                earlier[target].Add(done);
                foreach (var (other, value) in rows[row])
                {
                    Add(target, other, -below / pivot * value);
                }
            }
        }

        return new(pivots, entries.Count);

        void Add(int row, int column, double value)
        {
            rows[row][column] = rows[row].GetValueOrDefault(column) + value;
            columns[column].Add(row);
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

    /// <param name="Strength">Its size over the largest in its row, in the matrix that the plan was made for.</param>
    /// <param name="Entries">The positions of its row's entries in the matrix's list.</param>
    /// <param name="Earlier">The pivots whose rows are subtracted from its row, in order.</param>
    /// <param name="Later">The other columns that its row then has.</param>
    internal sealed record Pivot(int Row, int Column, double Strength, int[] Entries, int[] Earlier, int[] Later);
}
