using Dvpp.Core.Network.Equations;

namespace Dvpp.Core.Network.Devices;

/// <summary>A resource in the network.</summary>
internal abstract class InverterDevice(Inverter inverter) : Element
{
    protected Inverter Inverter => inverter;

    /// <summary>The power that its control asks for, before the limit, MW.</summary>
    public abstract double Demand(double[] values);

    public override int Saturation(double[] values) =>
        Demand(values) is var demand && demand - inverter.Limited(demand) is var cut && Math.Abs(cut) > Inverter.IdlePower
            ? Math.Sign(cut)
            : 0;
}
