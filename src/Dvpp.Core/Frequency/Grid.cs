namespace Dvpp.Core.Frequency;

/// <summary>The power system without the plant, as one frequency. The engine works in MW, MW·s, MW/Hz, Hz and s.</summary>
/// <param name="NominalFrequencyHz">50 or 60 on most grids.</param>
/// <param name="Inertia">Stored kinetic energy, MW·s. May be 0, and then only the plant holds the frequency.</param>
/// <param name="Damping">The load's response to frequency, MW/Hz.</param>
/// <param name="GovernorGain">The governors' settled response, MW/Hz.</param>
/// <param name="GovernorTimeS">The governors' lag. At 0 they act at once.</param>
public sealed record Grid(double NominalFrequencyHz, double Inertia, double Damping, double GovernorGain, double GovernorTimeS)
{
    public double NominalFrequencyHz { get; init => field = Require.Positive(value, nameof(NominalFrequencyHz)); }
        = Require.Positive(NominalFrequencyHz);

    public double Inertia { get; init => field = Require.NonNegative(value, nameof(Inertia)); } = Require.NonNegative(Inertia);

    public double Damping { get; init => field = Require.NonNegative(value, nameof(Damping)); } = Require.NonNegative(Damping);

    public double GovernorGain { get; init => field = Require.NonNegative(value, nameof(GovernorGain)); }
        = Require.NonNegative(GovernorGain);

    public double GovernorTimeS { get; init => field = Require.NonNegative(value, nameof(GovernorTimeS)); }
        = Require.NonNegative(GovernorTimeS);

    /// <summary>The part of governor power that comes at once, 0 to 1.</summary>
    public double ReheatFraction { get; init => field = Require.Fraction(value, nameof(ReheatFraction)); }

    /// <summary>Secondary control: an integral term of gain (damping + governor gain) / this time. Null for none.</summary>
    public double? RestorationTimeS { get; init => field = Require.PositiveOrNull(value, nameof(RestorationTimeS)); }

    /// <summary>A standing offset from nominal, on top of which the disturbances act. Negative is under-frequency.</summary>
    public double InitialDeviationHz { get; init => field = Require.Finite(value, nameof(InitialDeviationHz)); }
}
