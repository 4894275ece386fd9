using Dvpp.Core.Frequency;

namespace Dvpp.Core.Estimation;

/// <summary>
/// Weighs the forms of the model and their horizons against each other. The likeliest gives the inertia, unless the early slope
/// forbids it, and all that the data leave plausible give its interval.
/// </summary>
internal sealed class InertiaEvidence
{
    /// <summary>The fall in deviance that it takes to leave plain least squares: odds of about 4 to 1.</summary>
    private const double HorizonEvidence = 3;

    /// <summary>The same for a further lag, which costs much of the precision: about 50 to 1.</summary>
    private const double FormEvidence = 8;

    /// <summary>A fit whose deviance is within this of the least is plausible.</summary>
    private const double Plausible = 2;

    /// <summary>Standard deviations by which the shortest horizon may disagree before a shorter one is taken.</summary>
    private const double Contradiction = 3;

    /// <summary>
    /// Once the grid is known not to be of second order, no form of the model is trusted closer than this share.
    /// </summary>
    private const double Margin = 0.05;

    /// <summary>The same where no form explains even the first second, so that the first slope is an extrapolation.</summary>
    private const double UnexplainedMargin = 0.1;

    /// <summary>A deadband or a water column can add this share to inertia and leave no trace in the errors.</summary>
    private const double HiddenShare = 0.02;

    public InertiaEvidence(LeastSquares problem, EventModel plain, double halfS)
    {
        var simple = ModelForms.WithSwingIfShown(new HorizonLadder(problem, plain));
        var (best, richer) = (simple, ModelForms.WithSecondLag(simple));
        List<HorizonLadder> ladders = [simple], bent = [];
        void Weigh(HorizonLadder form)
        {
            // A form that leaves the first second unexplained, or needs an impossible turbine, has only found a way to bend.
            if (form.Explains && ModelForms.IsLikeATurbine(form.Likeliest.Model))
            {
                ladders.Add(form);
                best = form.Deviance < best.Deviance - FormEvidence ? form : best;
            }
            else if (form.Explains)
            {
                bent.Add(form);
            }
        }

        Weigh(richer);
        if (best != simple || Trusted(simple) != simple.Rungs[0].Fit)
        {
            Weigh(ModelForms.WithFilter(richer));
        }

        Chosen = Trusted(best);
        IsImperfect = best != simple || Chosen != simple.Rungs[0].Fit;
        var limit = ladders.Min(ladder => ladder.Deviance) + Plausible;
        List<NoiseFit> plausible =
        [
            .. ladders.SelectMany(ladder => ladder.Rungs.Where(rung => rung.Deviance <= limit).TakeLast(1))
                .Select(rung => rung.Fit).Prepend(Chosen).Distinct(),
        ];

        // Prompt governors and damping can be traded freely. Until a second lag shows, only their joint effect counts.
        PlausibleFits = best != simple ? plausible : plausible.FindAll(fit => fit.Model.SecondLagS == 0);
        Slope = EarlySlope.Of(Chosen, halfS);
        (Inertia, Interval) = (Chosen.Model.Inertia, NoiseFit.IntervalOf(plausible, Unknown.Inertia));
        Interval = Interval.Including(Inertia * (1 - HiddenShare));
        if (IsImperfect)
        {
            Inertia = Math.Min(Inertia, Slope?.MostInertia ?? Inertia);
            var margin = best.Explains ? Margin : UnexplainedMargin;
            Interval = Interval.Including(Inertia * (1 - margin), Inertia * (1 + margin), best.Early.Model.Inertia);
            Interval = best.Explains ? Interval : Interval.Including(Slope?.Inertia ?? Inertia);

            // A bent form that fits shows fast dynamics that the others miss. It may widen the interval on the safe side.
            Interval = Interval.Including(bent.Where(form => form.Deviance <= limit)
                .Select(form => Math.Min(form.Likeliest.Model.Inertia, Inertia)));
        }
    }

    /// <summary>Plant included.</summary>
    public double Inertia { get; }

    /// <summary>Of inertia, plant included.</summary>
    public Interval Interval { get; }

    public NoiseFit Chosen { get; }

    /// <summary>For the other unknowns: the chosen fit, and for each form the plausible one that trusts it least.</summary>
    public IReadOnlyList<NoiseFit> PlausibleFits { get; }

    public EarlySlope? Slope { get; }

    /// <summary>Whether the grid shows itself not to be of second order.</summary>
    public bool IsImperfect { get; }

    private static NoiseFit Trusted(HorizonLadder ladder)
    {
        var plainWillDo = ladder.Rungs[0].Deviance - ladder.Deviance <= HorizonEvidence;
        return ladder.Rungs.SkipWhile(rung => !plainWillDo && rung.Deviance > ladder.Deviance).Select(rung => rung.Fit)
            .FirstOrDefault(fit => ladder.Early.Surprise(Unknown.Inertia, fit.Model.Inertia) <= Contradiction, ladder.Early);
    }
}
