namespace DvppService.Charts;

/// <summary>Shortens a long curve to what a picture can show of it.</summary>
internal static class Thinning
{
    /// <summary>
    /// Of each run of points in one column of pixels, keeps the first, the lowest, the highest and the last, in order.
    /// The drawn curve is then the same as that of all points. A gap stays a gap.
    /// </summary>
    public static IEnumerable<(double X, double Y)> KeepPeaks(
        IReadOnlyList<(double X, double Y)> points, double left, double right, int columns)
    {
        // All that lies off one side is one column, and so is a run of gaps.
        double Column(int i) => double.IsFinite(points[i].X) && double.IsFinite(points[i].Y)
            ? Math.Clamp(Math.Floor((points[i].X - left) / (right - left) * columns), -1, columns + 1)
            : double.MinValue;

        for (int first = 0, next; first < points.Count; first = next)
        {
            var (column, lowest, highest) = (Column(first), first, first);
            for (next = first + 1; next < points.Count && Column(next) == column; next++)
            {
                lowest = points[next].Y < points[lowest].Y ? next : lowest;
                highest = points[next].Y > points[highest].Y ? next : highest;
            }

            foreach (var kept in new SortedSet<int> { first, lowest, highest, next - 1 })
            {
                yield return points[kept];
            }
        }
    }

    /// <summary>The two corners of the box around a curve; none where it has no finite point.</summary>
    public static IEnumerable<(double X, double Y)> Extremes(IEnumerable<(double X, double Y)> points)
    {
        var finite = points.Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y));
        return finite.Any()
            ? [(finite.Min(p => p.X), finite.Min(p => p.Y)), (finite.Max(p => p.X), finite.Max(p => p.Y))]
            : [];
    }
}
