using Dvpp.Core.Decisions;
using Dvpp.Core.Frequency;
using Dvpp.Core.WorstCase;

namespace DvppService.Analysis;

/// <summary>Joins the region's scanned columns into areas and lines.</summary>
internal static class RegionOutline
{
    /// <summary>A step of this share of the box between two columns would show as a gap in the line.</summary>
    private const double Jump = 2e-3;

    /// <summary>
    /// Follows each range of damping from column to column. A strip ends where its range vanishes, splits or merges,
    /// so that nothing is drawn over a gap that a column has found.
    /// </summary>
    public static List<List<(double Inertia, Interval Damping)>> Strips(
        IEnumerable<(double Inertia, IReadOnlyList<Interval> Ranges)> columns)
    {
        List<List<(double Inertia, Interval Damping)>> all = [], open = [];
        foreach (var (inertia, ranges) in columns)
        {
            if (ranges.Count != open.Count)
            {
                var before = open;
                bool IsOnly(Interval range, Interval last) =>
                    Overlap(range, last) && ranges.Count(other => Overlap(other, last)) == 1
                        && before.Count(strip => Overlap(range, strip[^1].Damping)) == 1;

                open = [.. ranges.Select(range => before.Find(strip => IsOnly(range, strip[^1].Damping)) ?? [])];
                all.AddRange(open.Where(strip => strip.Count == 0));
            }

            foreach (var (strip, range) in open.Zip(ranges))
            {
                strip.Add((inertia, range));
            }
        }

        return all;
    }

    /// <param name="tightestAt">The limit that a secure setting comes closest to.</param>
    public static IEnumerable<(Metric Binding, List<Setting> Points)> Stretches(RegionMap map, Func<Setting, Metric> tightestAt)
    {
        var bindings = map.Boundary.ToLookup(point => (point.Setting, point.IsUpper), point => point.Binding);
        var positions = map.Columns.Index().ToLookup(column => column.Item.Inertia, column => column.Index);

        IEnumerable<(Metric, List<Setting>)> Edge(IEnumerable<Setting> points, bool isUpper)
        {
            (Setting Point, Metric? Binding)? before = null;
            foreach (var point in points)
            {
                var binding = bindings[(point, isUpper)].FirstOrDefault();
                if (before is var (last, lastBinding) && lastBinding != binding
                    && Math.Abs(last.Damping - point.Damping) > Jump * (map.Damping.Max - map.Damping.Min))
                {
                    // The limit changes across a jump, which is judged halfway, in the column that is secure there.
                    var inside = (last.Damping < point.Damping) != isUpper ? last : point;
                    yield return (tightestAt(new(inside.Inertia, (last.Damping + point.Damping) / 2)), [last, point]);
                }

                if (binding is { } limit)
                {
                    yield return (limit, before?.Binding == limit ? [before.Value.Point, point] : [point]);
                }

                before = (point, binding);
            }
        }

        // Where the next column has nothing beside a strip's end, the boundary is upright, and no column crosses it.
        IEnumerable<(Metric, List<Setting>)> Wall((double Inertia, Interval Damping) end, int direction)
        {
            if (map.Columns.ElementAtOrDefault(positions[end.Inertia].First() + direction) is not { } beside
                || end.Damping.Min == end.Damping.Max
                || beside.Secure.Any(range => Overlap(range, end.Damping)))
            {
                return [];
            }

            var limit = tightestAt(new(end.Inertia, end.Damping.At(0.5)));
            return [(limit, [new(end.Inertia, end.Damping.Max), new(end.Inertia, end.Damping.Min)])];
        }

        return Strips(map.Columns.Select(column => (column.Inertia, column.Secure))).SelectMany(strip => Joined(
        [
            .. Wall(strip[0], -1),
            .. Edge(strip.Select(slice => new Setting(slice.Inertia, slice.Damping.Min)), isUpper: false),
            .. Edge(strip.Select(slice => new Setting(slice.Inertia, slice.Damping.Max)), isUpper: true),
            .. Wall(strip[^1], +1),
        ]));
    }

    /// <summary>Makes one stretch of two that meet and have the same limit.</summary>
    private static List<(Metric Binding, List<Setting> Points)> Joined(
        IEnumerable<(Metric Binding, List<Setting> Points)> stretches)
    {
        List<(Metric Binding, List<Setting> Points)> joined = [];
        foreach (var stretch in stretches)
        {
            if (joined is [.., var last] && last.Binding == stretch.Binding && last.Points[^1] == stretch.Points[0])
            {
                last.Points.AddRange(stretch.Points.Skip(1));
            }
            else
            {
                joined.Add(stretch);
            }
        }

        return joined;
    }

    private static bool Overlap(Interval first, Interval second) => first.Min <= second.Max && second.Min <= first.Max;
}
