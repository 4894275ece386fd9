using Dvpp.Core.WorstCase;

namespace Dvpp.Core.Allocation;

/// <summary>The gauge of each means at one stable setting of the plant, built when first needed.</summary>
internal sealed class Gauges(Trial trial, double? sustainS)
{
    private readonly Gauge?[] gauges = new Gauge?[All.Count];

    public static IReadOnlyList<Means> All { get; } = Enum.GetValues<Means>();

    public Trial Trial => trial;

    public bool MeasuresEnergy => sustainS is not null;

    public Gauge this[Means means] => gauges[(int)means] ??= Build(means);

    private Gauge Build(Means means)
    {
        var scenarios = trial.Admitted();
        return new Gauge(
            [.. trial.Responses.Select(response => new Strain(trial.Criterion, response, scenarios, means, sustainS ?? 0))]);
    }
}
