using Dvpp.Core.Frequency;

namespace Dvpp.Core.WorstCase;

/// <summary>
/// Seeks the worst grid inside ranges. A response is not always monotone in the grid's values, so the corners are not
/// enough: this scans a lattice and climbs from its best point. It is a search and not a proof.
/// </summary>
internal sealed class GridSearch(Grid own, GridRanges ranges)
{
    /// <summary>
    /// Inertia sets the period of the swing, which is what makes a response rise and fall; so it gets more points.
    /// </summary>
    private static readonly int[] LatticeCells = [8, 2, 2];

    /// <summary>As a share of each range. The value's error at a smooth maximum is about the square of it.</summary>
    private const double FinestStep = 1.0 / 4096;

    private readonly Interval[] axes =
    [
        ranges.Inertia ?? Interval.Point(own.Inertia),
        ranges.Damping ?? Interval.Point(own.Damping),
        ranges.GovernorGain ?? Interval.Point(own.GovernorGain),
    ];

    /// <summary>The study's own grid, then the corners of the ranges.</summary>
    public IEnumerable<Grid> Corners => Lattice([1, 1, 1]).Select(At).Prepend(own).Distinct();

    public (Grid Grid, double Value) Worst(Func<Grid, double> valueOn)
    {
        var known = new Dictionary<Grid, double>();
        var best = Lattice(LatticeCells).MaxBy(ValueAt)!;
        for (var step = 0.5 / LatticeCells[1]; step >= FinestStep;)
        {
            var next = Neighbours(best, step).MaxBy(ValueAt)!;
            (best, step) = ValueAt(next) > ValueAt(best) + (1e-9 * Math.Abs(ValueAt(best))) ? (next, step) : (best, step / 2);
        }

        return (At(best), ValueAt(best));

        double ValueAt(double[] point)
        {
            var grid = At(point);
            return known.TryGetValue(grid, out var value) ? value : known[grid] = valueOn(grid);
        }
    }

    private static IEnumerable<double[]> Lattice(int[] cells) =>
        from inertia in Enumerable.Range(0, cells[0] + 1)
        from damping in Enumerable.Range(0, cells[1] + 1)
        from gain in Enumerable.Range(0, cells[2] + 1)
        select new[] { (double)inertia / cells[0], (double)damping / cells[1], (double)gain / cells[2] };

    private static IEnumerable<double[]> Neighbours(double[] point, double step) =>
        from axis in Enumerable.Range(0, point.Length)
        from move in new[] { -step, step }
        select point.Select((share, index) => index == axis ? Math.Clamp(share + move, 0, 1) : share).ToArray();

    private Grid At(double[] point) =>
        own with { Inertia = axes[0].At(point[0]), Damping = axes[1].At(point[1]), GovernorGain = axes[2].At(point[2]) };
}
