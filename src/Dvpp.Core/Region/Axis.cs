using Dvpp.Core.Frequency;

namespace Dvpp.Core.Region;

/// <summary>A range of inertia or damping to search.</summary>
/// <param name="Pivot">About what the grid has by itself. The response depends on the total, so steps are shares of that.</param>
/// <param name="Growth">The ratio between the totals at neighbouring points of a scan.</param>
internal readonly record struct Axis(Interval Range, double Pivot, double Growth)
{
    private const int FewestSteps = 4;
    private const int MostSteps = 64;

    /// <summary>The points of a scan in rising order, with both ends.</summary>
    public IEnumerable<double> Scan()
    {
        var (start, span) = (Pivot + Range.Min, (Pivot + Range.Max) / (Pivot + Range.Min));
        var steps = Math.Clamp((int)Math.Ceiling(Math.Log(span) / Math.Log(Growth)), span < 1.001 ? 1 : FewestSteps, MostSteps);
        yield return Range.Min;
        for (var step = 1; step < steps; step++)
        {
            yield return (start * Math.Pow(span, (double)step / steps)) - Pivot;
        }

        if (Range.Max > Range.Min)
        {
            yield return Range.Max;
        }
    }

    /// <summary>A share of the total at a point.</summary>
    public double Share(double share, double at) => share * (Pivot + at);

    /// <summary>Whether a gap could hide a window that a plant could be run in.</summary>
    public bool IsWide(double left, double right) => right - left > Share(1e-4, left);

    public Axis From(double least) => this with { Range = new(least, Range.Max) };

    public Axis UpTo(double most) => this with { Range = new(Range.Min, most) };
}
