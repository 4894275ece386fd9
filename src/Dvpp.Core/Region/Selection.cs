namespace Dvpp.Core.Region;

/// <summary>How one setting is picked among the secure ones that the fleet can deliver.</summary>
public enum Selection
{
    /// <summary>The least damping; at that damping, the least inertia.</summary>
    TwoStage,

    /// <summary>The one whose allocation is cheapest. Needs a fleet.</summary>
    LeastCost,
}
