using System.Numerics;

namespace Dvpp.Core.Network.Devices;

/// <summary>A voltage of constant size behind a reactance, all in per unit.</summary>
/// <param name="StartAngle">Where it delivers its scheduled power.</param>
internal readonly record struct VoltageSource(Terminal Terminal, double Magnitude, double Susceptance, double StartAngle)
{
    public static VoltageSource Delivering(Complex power, double reactance, Connection at)
    {
        var inner = at.Flow.VoltagePu + (Complex.ImaginaryOne * reactance * Complex.Conjugate(power) / at.Flow.VoltagePu);
        return new(at.Terminal, inner.Magnitude, 1 / reactance, at.Flow.AngleRadians + inner.Phase);
    }

    public (double Active, double Reactive) Power(double angle, double[] values)
    {
        var voltage = values[Terminal.Voltage];
        var (sin, cos) = Math.SinCos(angle - values[Terminal.Angle]);
        return (Magnitude * voltage * sin * Susceptance, ((Magnitude * cos) - voltage) * voltage * Susceptance);
    }
}

/// <summary>Where a device joins the equations, and the state of its bus at the start.</summary>
internal sealed record Connection(Terminal Terminal, BusFlow Flow, double BaseMva);

/// <summary>A real or virtual rotor. Its speed is in Hz, from the frequency at the start.</summary>
internal interface IRotor
{
    /// <summary>The variable that holds its angle.</summary>
    int Angle { get; }

    /// <summary>Its weight in the centre of inertia, MW per Hz/s.</summary>
    double Mass { get; }

    double Speed(double[] values);

    double Acceleration(double[] values);
}
