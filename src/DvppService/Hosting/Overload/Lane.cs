using Dvpp.Core.Decisions;

namespace DvppService.Hosting;

/// <summary>Each lane has its own workers and queue, so that small work never waits behind large work.</summary>
internal enum Lane
{
    /// <summary>Milliseconds. Work that overruns is started again in the large lane, so it must have no side effects.</summary>
    Small,

    Large,
}

internal static class Lanes
{
    // A decision of this size takes a few milliseconds. A wrong guess is put right by the gate.
    private const int SmallResources = 100;
    private const int SmallDisturbances = 12;

    public static Lane For(Study study) =>
        study.Resources.Count <= SmallResources && study.Disturbances.Count <= SmallDisturbances ? Lane.Small : Lane.Large;
}
