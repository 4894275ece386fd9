namespace Dvpp.Core.Estimation;

/// <summary>Estimates a grid's inertia, damping and governors from a recording of an event whose size is known.</summary>
public static class GridEstimator
{
    /// <summary>After about a minute, secondary control and operators act, which the model does not know.</summary>
    private const double DefaultDurationS = 60;

    /// <summary>How long after the last step the observed nadir is sought, unless the stretch is given.</summary>
    private const double AftermathS = 300;

    /// <summary>A stretch that the model cannot follow is cut by this factor, while it still holds the nadir.</summary>
    private const double Shortening = 0.8;

    public static EstimateOutcome Estimate(Recording recording, KnownEvent known, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(recording);
        ArgumentNullException.ThrowIfNull(known);
        try
        {
            var chosen = recording.Samples.Between(known.FromS, known.ToS);
            return new(Estimate(chosen, recording.NominalFrequencyHz, known, cancellation), null);
        }
        catch (NoEstimateException refusal)
        {
            return new(null, refusal.Note);
        }
    }

    private static GridEstimate Estimate(Samples samples, double nominalHz, KnownEvent known, CancellationToken cancellation)
    {
        EventChecks.RequireSamples(samples);
        var search = new EventSearch(samples);
        var rough = search.Find(known);
        var lastStepS = known.Steps[^1].TimeS;
        var durationS = known.DurationS ?? lastStepS + DefaultDurationS;
        EventChecks.RequireNoCollapse(search.Coarse.Between(rough.OnsetS - Stretch.LeadInS, rough.OnsetS + durationS), nominalHz);
        EventChecks.RequireFineSampling(samples, rough);
        EventChecks.RequireSign(rough, known);
        EventChecks.RequireSteadyStart(search.Coarse, rough);
        EventChecks.RequireSamples(samples.Between(rough.OnsetS, rough.OnsetS + durationS));

        Stretch Cut(double lengthS) => new(samples, nominalHz, known, rough, lengthS, cancellation);
        var whole = Cut(durationS);
        var stretch = known.DurationS is null ? Followable(whole, Cut, lastStepS + (6 * rough.HalfS)) : whole;
        var fits = new GridFits(stretch, known, rough.HalfS);
        EventChecks.RequireOnsetSeen(samples, rough with { OnsetS = fits.Model.OnsetS }, known);

        var endS = stretch.Kept.Times[^1];
        var later = search.Coarse.Between(endS, known.DurationS is null ? rough.OnsetS + lastStepS + AftermathS : endS - 1);
        var observed = Observer.Observe(
            stretch.Kept, Observer.Unfitted(samples, later, fits.LevelHz), known, fits.Model.OnsetS, fits.LevelHz, rough.HalfS);
        var estimate = new GridEstimate(fits.Grid, fits.Intervals, observed, fits.Summary(), []);
        var review = new EstimateReview(estimate, fits, known);
        return estimate with { Warnings = [.. review.Warnings(search, rough, shortened: stretch != whole)] };
    }

    /// <summary>The longest stretch that the model follows well, as when an untold step comes later; else the whole.</summary>
    private static Stretch Followable(Stretch whole, Func<double, Stretch> cut, double shortestS)
    {
        var onsetS = whole.Plain.Model.OnsetS;
        var (stretch, lengthS) = (whole, whole.Kept.Times[^1] - onsetS);
        while (stretch.PlainMisfit > EstimateReview.PoorMisfit)
        {
            lengthS *= Shortening;
            if (lengthS < shortestS || whole.Kept.Between(onsetS, onsetS + lengthS).Count < EventChecks.FewestSamples)
            {
                return whole;
            }

            stretch = cut(lengthS);
        }

        return stretch;
    }
}
