namespace Dvpp.Core.Frequency;

/// <summary>
/// The response to a sequence of steps. Between two of them it is one curve, so its peaks are known in closed form.
/// </summary>
internal sealed class Trace
{
    private readonly List<double> starts = [];
    private readonly List<Curve> curves = [];

    /// <param name="unit">The response to a step of 1.</param>
    public Trace(Curve unit, IEnumerable<Step> steps)
    {
        foreach (var together in steps.GroupBy(static step => step.TimeS).OrderBy(static group => group.Key))
        {
            var power = together.Sum(static step => step.Power);
            curves.Add(curves.Count == 0 ? unit.Times(power) : curves[^1].From(together.Key - starts[^1]).Mix(1, unit, power));
            starts.Add(together.Key);
        }
    }

    /// <summary>A step has occurred at its own instant.</summary>
    public double At(double timeS)
    {
        var found = starts.BinarySearch(timeS);
        var index = found >= 0 ? found : ~found - 1;
        return index < 0 ? 0 : curves[index].At(timeS - starts[index]);
    }

    /// <summary>Each time before an end at which the trace turns between its steps.</summary>
    public IEnumerable<double> Turns(double endS) =>
        from index in Enumerable.Range(0, starts.Count)
        where starts[index] < endS
        let length = Math.Min(index + 1 < starts.Count ? starts[index + 1] : endS, endS) - starts[index]
        from age in TurningPoints.Of(curves[index], Math.Min(length, curves[index].SettleAge()))
        select starts[index] + age;
}
