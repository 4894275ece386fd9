using Dvpp.Core.Network.Equations;

namespace Dvpp.Core.Network.Devices;

/// <summary>A resource in the network.</summary>
internal abstract class InverterDevice : Element
{
    /// <summary>The power that its control asks for, before the limit, MW.</summary>
    public abstract double Demand(double[] values);
}
