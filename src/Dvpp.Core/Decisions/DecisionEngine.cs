using Dvpp.Core.Frequency;

namespace Dvpp.Core.Decisions;

/// <summary>
/// The library's front door. Every call is deterministic, runs on the caller's thread and shares no state.
/// Each may throw <see cref="OperationCanceledException"/> or <see cref="NumericalLimitException"/>.
/// </summary>
public static class DecisionEngine
{
    /// <summary>Picks a secure setting, splits it over the fleet at least cost, and checks the result once more.</summary>
    public static Outcome<Decision> Decide(Study study, CancellationToken cancellation = default) =>
        throw new NotImplementedException();

    /// <summary>Judges a setting of the whole plant.</summary>
    public static Assessment Assess(Study study, Setting setting, CancellationToken cancellation = default) =>
        throw new NotImplementedException();

    /// <summary>Judges a setting for each of the study's resources, in their order.</summary>
    public static Assessment AssessShares(Study study, IReadOnlyList<Setting> shares, CancellationToken cancellation = default) =>
        throw new NotImplementedException();

    /// <summary>Follows the study's grid through given steps. It refuses an unstable setting, and over 2,000,000 samples.</summary>
    public static Outcome<Simulation> Simulate(Study study, Scenario scenario, CancellationToken cancellation = default) =>
        throw new NotImplementedException();

    /// <summary>Maps the robust region.</summary>
    public static RegionMap MapRegion(Study study, RegionBox? box = null, CancellationToken cancellation = default) =>
        throw new NotImplementedException();

    /// <summary>Sizes the plant by conventional practice and by both selections.</summary>
    public static Comparison Compare(Study study, CancellationToken cancellation = default) =>
        throw new NotImplementedException();
}
