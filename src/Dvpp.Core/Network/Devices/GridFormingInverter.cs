using Dvpp.Core.Frequency;
using Dvpp.Core.Network.Equations;

namespace Dvpp.Core.Network.Devices;

/// <summary>
/// A voltage source whose frequency f obeys (1 + lag s) p = -(M s + D) f, the study's own law turned round. The rotor is
/// fed the unlimited power, which keeps it in step while the delivered power is held at the limit.
/// </summary>
internal sealed class GridFormingInverter : InverterDevice, IRotor
{
    /// <summary>Pure droop gets a power filter this short, so that its frequency is a state like any other rotor's.</summary>
    private const double LeastFilterS = 1e-4;

    /// <summary>The deadband is taken from the frequency behind this filter: pure droop would chatter on its own.</summary>
    private const double DeadbandFilterS = 0.02;

    private readonly VoltageSource source;
    private readonly double baseMva;
    private readonly double mass;
    private readonly double damping;
    private readonly double offsetHz;
    private readonly double startDemand;

    /// <summary>The speed plus lag × power / mass, which unlike the speed does not jump with the power.</summary>
    private readonly int momentum;

    private readonly int filtered;

    public GridFormingInverter(EquationSystem system, Inverter inverter, Setting share, Grid grid, Connection at)
        : base(inverter)
    {
        (baseMva, damping, offsetHz) = (at.BaseMva, share.Damping, grid.InitialDeviationHz);
        mass = Math.Max(2 * share.Inertia / grid.NominalFrequencyHz, LeastFilterS * damping);
        startDemand = inverter.SteadyDemand(share, offsetHz);
        var reactance = inverter.ReactancePu * baseMva / inverter.Rating;
        source = new(system, at, startDemand / baseMva, reactance, inverter.Damper / baseMva);
        MomentumScale = mass / (mass + (inverter.LagS * damping));
        momentum = system.AddState(0);
        filtered = inverter.DeadbandHz > 0 ? system.AddState(0) : -1;
    }

    public int Angle => source.Angle;

    /// <summary>A lagging inverter holds no energy against the first instant, so it has no weight.</summary>
    public double Mass => Inverter.LagS > 0 ? 0 : mass;

    public override IEnumerable<int> Variables => [.. source.Variables, momentum, filtered];

    /// <summary>Keeps the stored momentum as large as a frequency where the mass is tiny and the lag is not.</summary>
    private double MomentumScale { get; }

    public override double Demand(double[] values) => source.Power(values).Active * baseMva;

    public double Speed(double[] values) => Speed(values, Demand(values));

    public double Acceleration(double[] values) => Surplus(values, Demand(values), Speed(values)) / mass;

    public override void AddTo(double[] rates, double[] values)
    {
        var (active, reactive) = source.Power(values);
        var demand = active * baseMva;
        var speed = Speed(values, demand);
        source.AddTo(rates, values, Inverter.Limited(demand) / baseMva, reactive, speed);
        rates[momentum] += MomentumScale * Surplus(values, demand, speed) / mass;
        if (filtered >= 0)
        {
            rates[filtered] += (speed - values[filtered]) / DeadbandFilterS;
        }
    }

    private double Speed(double[] values, double demand) =>
        (values[momentum] / MomentumScale) - (Inverter.LagS * (demand - startDemand) / mass);

    private double Surplus(double[] values, double demand, double speed)
    {
        var ignored = filtered < 0 ? 0 : Math.Clamp(offsetHz + values[filtered], -Inverter.DeadbandHz, Inverter.DeadbandHz);
        return -demand - (damping * (offsetHz + speed - ignored));
    }
}
