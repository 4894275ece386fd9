using Dvpp.Core.Frequency;

namespace Dvpp.Core.Estimation;

/// <summary>Measured frequency. The samples need not be evenly spaced. They are not copied, so leave them unchanged.</summary>
public sealed class Recording
{
    /// <summary>Three years. Further from 0, as in Unix time, a double is too coarse for fitting the onset.</summary>
    public const double LatestS = 1e8;

    /// <param name="timesS">Rising strictly, and within <see cref="LatestS"/> of 0.</param>
    /// <param name="deviationsHz">The frequency less the nominal one, at each time.</param>
    public Recording(double nominalFrequencyHz, ReadOnlyMemory<double> timesS, ReadOnlyMemory<double> deviationsHz)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(deviationsHz.Length, timesS.Length, nameof(deviationsHz));
        var previous = Math.BitDecrement(-LatestS);
        foreach (var time in timesS.Span)
        {
            previous = time > previous && time <= LatestS
                ? time
                : throw new ArgumentOutOfRangeException(nameof(timesS), time, "Must rise strictly, within three years of 0.");
        }

        foreach (var deviation in deviationsHz.Span)
        {
            Require.Finite(deviation, nameof(deviationsHz));
        }

        (NominalFrequencyHz, TimesS, DeviationsHz) = (Require.Positive(nominalFrequencyHz), timesS, deviationsHz);
    }

    public double NominalFrequencyHz { get; }

    public ReadOnlyMemory<double> TimesS { get; }

    public ReadOnlyMemory<double> DeviationsHz { get; }

    public int Count => TimesS.Length;

    internal Samples Samples => new(TimesS, DeviationsHz);
}
