using System.Numerics;
using Dvpp.Core.Frequency;
using Dvpp.Core.Network.Equations;

namespace Dvpp.Core.Network.Devices;

/// <summary>The classical machine, with a reheat governor and its part of the secondary control.</summary>
internal sealed class SynchronousMachine : Element, IRotor
{
    /// <summary>The damper's currents die away in about this time, as a subtransient time constant.</summary>
    private const double DamperTimeS = 0.05;

    private readonly Machine machine;
    private readonly Grid part;
    private readonly VoltageSource source;
    private readonly double baseMva;
    private readonly double scheduled;
    private readonly int speed;

    // The speed behind the governor's lag, its integral over the restoration time, and the load angle behind the
    // damper's lag. Each is -1 where the machine has no use for it.
    private readonly int governor;
    private readonly int restoration;
    private readonly int damper;

    public SynchronousMachine(EquationSystem system, MachinePart values, Connection at)
    {
        (machine, part, baseMva, scheduled) = (values.Machine, values.Part, at.BaseMva, at.Flow.GenerationMw);
        source = VoltageSource.Delivering(new Complex(scheduled, at.Flow.GenerationMvar) / baseMva, machine.ReactancePu, at);
        Mass = 2 * part.Inertia / part.NominalFrequencyHz;
        Angle = system.AddState(source.StartAngle, isAngle: true);
        speed = system.AddState(0);
        governor = part is { GovernorGain: > 0, GovernorTimeS: > 0 } ? system.AddState(0) : -1;
        restoration = part.RestorationTimeS is null ? -1 : system.AddState(0);
        damper = machine.Damper > 0 ? system.AddState(source.StartAngle - at.Flow.AngleRadians) : -1;
    }

    public int Bus => machine.Bus;

    /// <summary>Stands for the secondary control's integral where that is no state of the equations.</summary>
    public double HeldRestorationHz { get; set; }

    public int Angle { get; }

    public double Mass { get; }

    public override IEnumerable<int> Variables =>
        [source.Terminal.Angle, source.Terminal.Voltage, Angle, speed, governor, restoration, damper];

    public double Speed(double[] values) => values[speed];

    public double Acceleration(double[] values) => Acceleration(values, Power(values).Active);

    public override void AddTo(double[] rates, double[] values)
    {
        var (active, reactive) = Power(values);
        rates[source.Terminal.Angle] += active;
        rates[source.Terminal.Voltage] += reactive;
        rates[Angle] += Math.Tau * values[speed];
        rates[speed] += Acceleration(values, active);
        if (governor >= 0)
        {
            rates[governor] += (values[speed] - values[governor]) / part.GovernorTimeS;
        }

        if (part.RestorationTimeS is { } restorationTimeS)
        {
            rates[restoration] += values[speed] / restorationTimeS;
        }

        if (damper >= 0)
        {
            rates[damper] += Math.Tau * Slip(values);
        }
    }

    private double Slip(double[] values) =>
        damper < 0 ? 0 : (values[Angle] - values[source.Terminal.Angle] - values[damper]) / (Math.Tau * DamperTimeS);

    private (double Active, double Reactive) Power(double[] values)
    {
        var (active, reactive) = source.Power(values[Angle], values);
        return (active + (machine.Damper * Slip(values) / baseMva), reactive);
    }

    private double Acceleration(double[] values, double active)
    {
        var now = values[speed];
        var lagged = governor < 0 ? now : values[governor];
        var primary = -part.GovernorGain * (lagged + (part.ReheatFraction * (now - lagged)));
        var secondary = -(part.Damping + part.GovernorGain) * (restoration < 0 ? HeldRestorationHz : values[restoration]);
        var turbine = scheduled + Math.Clamp(primary + secondary, -machine.HeadroomDown, machine.HeadroomUp);
        return (turbine - (part.Damping * now) - (active * baseMva)) / Mass;
    }
}
