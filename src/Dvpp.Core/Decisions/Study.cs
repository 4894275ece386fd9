using Dvpp.Core.Allocation;
using Dvpp.Core.Frequency;
using Dvpp.Core.Region;
using Dvpp.Core.WorstCase;

namespace Dvpp.Core.Decisions;

/// <summary>
/// Everything that a decision rests on, in physical units. The engine throws <see cref="ArgumentException"/> where
/// fields contradict one another, as their comments state.
/// </summary>
public sealed record Study(Grid Grid, Limits Limits, IReadOnlyList<Disturbance> Disturbances)
{
    /// <summary>The fleet. Where it is empty, a decision is the requirement alone.</summary>
    public IReadOnlyList<Resource> Resources { get; init; } = [];

    public Policy Policy { get; init; }

    /// <summary>The breach probability that <see cref="Policy.RiskBased"/> accepts. Other policies ignore it.</summary>
    public double AcceptedRisk { get; init => field = Require.Fraction(value, nameof(AcceptedRisk)); }

    public Selection Selection { get; init; }

    /// <summary>With ranges, every answer holds for the grid as given and for every grid inside them.</summary>
    public GridRanges? GridRanges { get; init; }

    /// <summary>A first-order lag on the plant's injection. It needs a grid with inertia of its own.</summary>
    public double ResponseLagS { get; init => field = Require.NonNegative(value, nameof(ResponseLagS)); }

    /// <summary>How long after the last window the resources' energy must last. Needed where any has an energy limit.</summary>
    public double? SustainS { get; init => field = Require.NonNegativeOrNull(value, nameof(SustainS)); }
}
