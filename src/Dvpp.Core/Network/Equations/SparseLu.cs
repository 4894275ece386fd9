using System.Runtime.CompilerServices;

namespace Dvpp.Core.Network.Equations;

/// <summary>One term of a sparse matrix. Terms at the same place add up.</summary>
internal readonly record struct Entry(int Row, int Column, double Value);

/// <summary>
/// The triangular factors of a sparse matrix. MathNet factors dense matrices only, and a run solves some 100,000 times.
/// </summary>
internal sealed class SparseLu
{
    /// <summary>A pivot that has shrunk to this part of its planned strength calls for a new plan.</summary>
    private const double WornPivot = 0.02;

    private readonly Entry[] eliminations;
    private readonly Entry[] upper;
    private readonly (int Row, int Column, double Inverse, int FirstUpper)[] pivots;

    private SparseLu(Entry[] eliminations, Entry[] upper, (int, int, double, int)[] pivots) =>
        (this.eliminations, this.upper, this.pivots) = (eliminations, upper, pivots);

    /// <summary>The multiplications in one solve.</summary>
    public int Terms => eliminations.Length + upper.Length + pivots.Length;

    /// <param name="plan">The plan to try first, made for the same places. It is replaced where it does not serve.</param>
    /// <returns>Null where the matrix is singular or not finite.</returns>
    public static SparseLu? Factor(int size, Entry[] entries, ref EliminationPlan? plan, WorkBudget budget)
    {
        if (plan?.EntryCount == entries.Length && Follow(plan, entries, WornPivot, budget) is { } factors)
        {
            return factors;
        }

        plan = EliminationPlan.For(size, entries, budget);
        return plan is null ? null : Follow(plan, entries, 0, budget);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SparseLu? Follow(EliminationPlan plan, Entry[] entries, double leastPivot, WorkBudget budget)
    {
        var eliminations = new Entry[plan.Pivots.Sum(pivot => pivot.Earlier.Length)];
        var upper = new Entry[plan.Pivots.Sum(pivot => pivot.Later.Length)];
        var pivots = new (int Row, int Column, double Inverse, int FirstUpper)[plan.Pivots.Length];
        var row = new double[pivots.Length];
        var (eliminated, stored, work) = (0, 0, 4L * (entries.Length + upper.Length));
        for (var done = 0; done < pivots.Length; done++)
        {
            var step = plan.Pivots[done];
            pivots[done].FirstUpper = stored;
            foreach (var index in step.Entries)
            {
                row[entries[index].Column] += entries[index].Value;
            }

            foreach (var earlier in step.Earlier)
            {
                var (source, column, inverse, first) = pivots[earlier];
                var factor = row[column] * inverse;
                (row[column], eliminations[eliminated++]) = (0, new(step.Row, source, factor));
                work += pivots[earlier + 1].FirstUpper - first;
                for (var term = first; term < pivots[earlier + 1].FirstUpper; term++)
                {
                    row[upper[term].Column] -= factor * upper[term].Value;
                }
            }

            var largest = 0.0;
            foreach (var column in step.Later)
            {
                largest = Math.Max(largest, Math.Abs(row[column]));
                (upper[stored++], row[column]) = (new(step.Row, column, row[column]), 0);
            }

            if (!(Math.Abs(row[step.Column]) > leastPivot * step.Strength * largest))
            {
                return null;
            }

            (pivots[done], row[step.Column]) = ((step.Row, step.Column, 1 / row[step.Column], pivots[done].FirstUpper), 0);
        }

        budget.Spend(work);
        return new(eliminations, upper, pivots);
    }
}
