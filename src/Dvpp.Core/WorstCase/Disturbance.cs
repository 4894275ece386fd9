using Dvpp.Core.Frequency;

namespace Dvpp.Core.WorstCase;

/// <summary>A lasting step that may occur, independently of the others, at an unknown time in its window.</summary>
/// <param name="Power">Generation minus load in MW, anywhere in this range. Negative lowers the frequency.</param>
/// <param name="WindowS">The earliest and latest time, from 0.</param>
/// <param name="Probability">At 0 it never occurs, under any policy.</param>
public sealed record Disturbance(Interval Power, Interval WindowS, double Probability = 1)
{
    public Disturbance(double power, double earliestS, double latestS, double probability = 1)
        : this(Interval.Point(power), new Interval(earliestS, latestS), probability)
    {
    }

    public Interval WindowS { get; init => field = FromZero(value); } = FromZero(WindowS);

    public double Probability { get; init => field = Require.Fraction(value, nameof(Probability)); }
        = Require.Fraction(Probability);

    private static Interval FromZero(Interval window) => new(Require.NonNegative(window.Min, nameof(WindowS)), window.Max);
}
