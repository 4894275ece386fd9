namespace Dvpp.Core.Frequency;

/// <summary>
/// The response of a grid and a plant to a step of 1 MW. With M = 2H/f0 the frequency is the step over
/// M0 s + D0 + R (1 + F T s)/(1 + T s) + Ki/s + (M s + D)/(1 + L s).
/// </summary>
internal sealed class StepResponse
{
    private readonly Curve? frequency;
    private readonly Curve? sensed;

    public StepResponse(Grid grid, Setting plant, double lagS)
    {
        Grid = grid;
        Stiffness = grid.Damping + grid.GovernorGain + plant.Damping;
        Restoration = (grid.Damping + grid.GovernorGain) / grid.RestorationTimeS ?? 0;
        if (grid.Inertia + plant.Inertia == 0)
        {
            return;
        }

        // Everything is multiplied through by the governor's lag, the integrator and the plant's lag, where they exist.
        var governorS = grid.GovernorGain == 0 || grid.ReheatFraction == 1 ? 0 : grid.GovernorTimeS;
        var (own, added) = (2 * grid.Inertia / grid.NominalFrequencyHz, 2 * plant.Inertia / grid.NominalFrequencyHz);
        double[] numerator = governorS > 0 ? [1, governorS] : [1];
        double[] withoutPlant =
        [
            grid.Damping + grid.GovernorGain,
            own + (governorS * (grid.Damping + (grid.GovernorGain * grid.ReheatFraction))),
            own * governorS,
        ];
        if (Restoration > 0)
        {
            withoutPlant = Sum([0, .. withoutPlant], [Restoration, Restoration * governorS]);
            numerator = [0, .. numerator];
        }

        var denominator = Sum(
            PartialFractions.Product(withoutPlant, [1, lagS]), PartialFractions.Product(numerator, [plant.Damping, added]));
        var drifts = denominator[0] == 0;
        double[][] numerators = lagS > 0 ? [numerator, PartialFractions.Product(numerator, [1, lagS])] : [numerator];
        if (PartialFractions.StepResponses(numerators, drifts ? denominator[1..] : denominator) is { } curves)
        {
            (sensed, frequency) = drifts ? (curves[0].Integral(), curves[^1].Integral()) : (curves[0], curves[^1]);
        }
    }

    public Grid Grid { get; }

    /// <summary>D0 + D + R, MW/Hz.</summary>
    public double Stiffness { get; }

    /// <summary>The gain of secondary control, MW/Hz per s.</summary>
    public double Restoration { get; }

    /// <summary>False where the frequency would jump, for want of any inertia, or grow. There are then no curves.</summary>
    public bool Exists => frequency is not null;

    /// <summary>Whether the frequency comes to rest.</summary>
    public bool IsStable => Exists && Stiffness > 0;

    /// <summary>Hz.</summary>
    public Curve Frequency => frequency ?? throw new InvalidOperationException("This setting has no response.");

    /// <summary>The injection of 1 MW·s of the plant's inertia, MW.</summary>
    public Curve InertiaPower => Sensed.Derivative().Times(-2 / Grid.NominalFrequencyHz);

    /// <summary>The injection of 1 MW/Hz of the plant's damping, MW.</summary>
    public Curve DampingPower => Sensed.Times(-1);

    /// <summary>
    /// The deviation with inertia and every lag left out: the step over the stiffness, which secondary control then
    /// takes back. Without that control it is the settled deviation.
    /// </summary>
    public Curve QuasiSteady => Restoration > 0
        ? new(0, 0, [new Mode(Pole.Single(Restoration / Stiffness), 1 / Stiffness, 0)])
        : new(1 / Stiffness, 0, []);

    /// <summary>The frequency as the plant acts on it, after its lag.</summary>
    private Curve Sensed => sensed ?? Frequency;

    private static double[] Sum(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        Span<double> sum = stackalloc double[Math.Max(first.Length, second.Length)];
        first.CopyTo(sum);
        for (var power = 0; power < second.Length; power++)
        {
            sum[power] += second[power];
        }

        return sum.TrimEnd(0.0).ToArray();
    }
}
