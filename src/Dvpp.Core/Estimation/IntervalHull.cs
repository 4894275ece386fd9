using Dvpp.Core.Frequency;

namespace Dvpp.Core.Estimation;

internal static class IntervalHull
{
    public static Interval Including(this Interval interval, params IEnumerable<double> values) =>
        values.Aggregate(interval, (hull, value) => new(Math.Min(hull.Min, value), Math.Max(hull.Max, value)));

    public static Interval Including(this Interval interval, Interval other) => interval.Including(other.Min, other.Max);
}
