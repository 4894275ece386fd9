namespace Dvpp.Core.WorstCase;

/// <summary>Which sets of occurring disturbances must be secure at every timing.</summary>
public enum Policy
{
    /// <summary>The one set in which every disturbance with a probability above 0 occurs.</summary>
    AllOccur,

    /// <summary>Also the sets in which any with a probability under 1 stay away.</summary>
    AnySubset,

    /// <summary>Enough sets that the rest have at most the accepted probability.</summary>
    RiskBased,
}
