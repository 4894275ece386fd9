namespace Dvpp.Core.Estimation;

/// <summary>
/// The cross-check that needs no model. The frequency moves fastest at the step, before anything answers it, so the steepest
/// stretch that is seen puts a ceiling on inertia.
/// </summary>
/// <param name="Inertia">What that slope gives, MW·s, plant included.</param>
/// <param name="MostInertia">The same with the noise allowed for.</param>
internal sealed record EarlySlope(double Inertia, double MostInertia)
{
    /// <summary>The window over which grid codes measure RoCoF.</summary>
    private const double WindowS = 0.5;

    /// <summary>The steepest of many noisy windows is too steep by about this many standard deviations.</summary>
    private const double NoiseAllowance = 2;

    /// <summary>Null where the next step follows too soon, or the slope is lost in the noise.</summary>
    public static EarlySlope? Of(NoiseFit fit, double halfS)
    {
        var (problem, model, bins) = (fit.Problem, fit.Model, fit.Problem.Bins);
        var swing = new double[bins.Count];
        model.Swing.AddTo(swing, bins, problem.Steps, model.OnsetS);
        var steady = new Samples(bins.Times, bins.Values.Zip(swing, (value, wave) => value - wave).ToArray());

        var window = Math.Max(WindowS, bins.SpacingS);
        var lastS = Math.Min(halfS, problem.Steps.Count > 1 ? problem.Steps[1].TimeS - window : halfS);
        var change = lastS < 0 ? 0 : steady.LargestChange(model.OnsetS - window, model.OnsetS + lastS, window);
        var surely = change - (NoiseAllowance * Math.Sqrt(2 * fit.Variance));
        var scale = Math.Abs(problem.Steps[0].Power) * problem.NominalHz * window / 2;
        return surely > 0 ? new(scale / change, scale / surely) : null;
    }
}
