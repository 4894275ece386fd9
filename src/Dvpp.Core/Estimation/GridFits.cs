using Dvpp.Core.Frequency;

namespace Dvpp.Core.Estimation;

/// <summary>
/// The fits from which the estimate is put together: inertia from the early seconds, the rest from the whole stretch.
/// </summary>
internal sealed class GridFits
{
    /// <summary>Standard deviations by which the data must reject the plant's damping before it is called too large.</summary>
    private const double PlantContradiction = 4;

    /// <summary>
    /// A search only nears the end of its range. This share of all damping and gain is left of a value that is 0.
    /// </summary>
    private const double Dust = 1e-5;

    private readonly KnownEvent _known;

    public GridFits(Stretch stretch, KnownEvent known, double halfS)
    {
        (Stretch, _known) = (stretch, known);
        Evidence = new(stretch.Problem, stretch.Plain.Model, halfS);
        RequireRoomForPlant(halfS);

        List<NoiseFit> fits =
        [
            .. Evidence.PlausibleFits.Select(fit => known.Inertia + known.Plant.Inertia is { } given
                ? NoiseFit.Of(fit.Problem.Holding(Unknown.Inertia), fit.Model with { Inertia = given })
                : fit),
        ];
        var (best, lags) = (fits[0].Model, NoiseFit.IntervalOf(fits, Unknown.GovernorTime));
        LevelHz = fits[0].Problem.LevelBefore(best);
        var unseen = best.GovernorTimeS > LongestSeenLagS && lags.Max > 2 * lags.Min;
        Model = WithoutDust(Evidence.IsImperfect || unseen ? FollowLevel(SecondOrder(best)) : best);

        Interval Around(Unknown unknown) => NoiseFit.IntervalOf(fits, unknown).Including(Model[unknown]);
        Intervals = new(
            known.Inertia is { } inertia ? Interval.Point(inertia) : Less(Evidence.Interval, known.Plant.Inertia),
            known.Damping is { } damping ? Interval.Point(damping) : Less(Around(Unknown.Damping), known.Plant.Damping),
            Around(Unknown.GovernorGain),
            lags.Including(Model.GovernorTimeS));
    }

    public Stretch Stretch { get; }

    /// <summary>What the recording shows of inertia, even where that was given.</summary>
    public InertiaEvidence Evidence { get; }

    /// <summary>The estimate, plant included.</summary>
    public EventModel Model { get; }

    /// <summary>The deviation from nominal before the onset.</summary>
    public double LevelHz { get; }

    public ParameterIntervals Intervals { get; }

    public Grid Grid => new(
        Stretch.Problem.NominalHz,
        _known.Inertia ?? WithoutPlant(Model.Inertia),
        _known.Damping ?? Math.Max(0, Model.Damping - _known.Plant.Damping),
        Model.GovernorGain,
        Model.GovernorTimeS);

    /// <summary>A governor has done 95 % of its work after three lags. A slower one has not shown its gain.</summary>
    private double LongestSeenLagS => (Stretch.Kept.Times[^1] - Evidence.Chosen.Model.OnsetS) / 3;

    public FitSummary Summary()
    {
        var (kept, nominalHz) = (Stretch.Kept, Stretch.Problem.NominalHz);
        var fitted = Array.ConvertAll(Model.Respond(_known.Steps, nominalHz, kept.Times), change => change + LevelHz);
        var errors = Enumerable.Range(0, kept.Count).Skip(kept.IndexAt(Model.OnsetS))
            .Select(i => Math.Abs(kept.Values[i] - fitted[i])).ToList();
        return new(
            new(nominalHz, kept.Times.ToArray(), kept.Values.ToArray()),
            fitted,
            new(nominalHz, Stretch.Spikes.Times.ToArray(), Stretch.Spikes.Values.ToArray()),
            Math.Sqrt(errors.Average(error => error * error)),
            errors.Max(),
            _known.Steps[0].Power * nominalHz / (2 * Model.Inertia),
            WithoutPlant(Stretch.Plain.Model.Inertia),
            Evidence.Slope is { } slope ? WithoutPlant(slope.Inertia) : null);
    }

    private static Interval Less(Interval total, double plant) =>
        new(Math.Max(0, total.Min - plant), Math.Max(0, total.Max - plant));

    private EventModel WithoutDust(EventModel model) => Stretch.Problem.Free
        .Where(free => free.Key is Unknown.Damping or Unknown.GovernorGain)
        .Where(free => model[free.Key] - free.Value.Min < Dust * (model.Damping + model.GovernorGain))
        .Aggregate(model, (swept, free) => swept.With(free.Key, free.Value.Min));

    private double WithoutPlant(double inertia) => Math.Max(0, inertia - _known.Plant.Inertia);

    /// <summary>
    /// What a study can hold. Beyond its first moments an instrument's lag is a delay, so the onset takes it over.
    /// </summary>
    private EventModel SecondOrder(EventModel model) => model with
    {
        Inertia = _known.Inertia + _known.Plant.Inertia ?? Evidence.Inertia,
        OnsetS = model.OnsetS + model.FilterS,
        SecondLagS = 0,
        PromptShare = 0,
        FilterS = 0,
    };

    private void RequireRoomForPlant(double halfS)
    {
        var total = Evidence.Inertia;
        if (_known.Plant.Inertia >= total)
        {
            throw new NoEstimateException(EstimateCause.PlantExceedsTotal,
                $"The plant's inertia is {100 * _known.Plant.Inertia / total:0} % of all that the event shows. Check it, the "
                + $"power and their units.");
        }

        if (_known.Plant.Damping > 0 && Evidence.Chosen.Problem.Free.TryGetValue(Unknown.Damping, out var range))
        {
            var open = Stretch.Problem.Freeing(Unknown.Damping, range with { Min = 0 });
            var plain = open.Solve(Stretch.Plain.Model, Stretch.Plain.Model with { Damping = 0, GovernorTimeS = 8 });
            var unbound = new InertiaEvidence(open, plain.Model, halfS).Chosen;
            if (unbound.Model.Damping < range.Min && unbound.Surprise(Unknown.Damping, range.Min) > PlantContradiction)
            {
                throw new NoEstimateException(EstimateCause.PlantExceedsTotal,
                    $"The event shows only {100 * unbound.Model.Damping / range.Min:0} % of the damping that the plant alone is "
                    + $"said to have given. Check it, the power and their units.");
            }
        }
    }

    /// <summary>
    /// A fit with a horizon follows the slopes and may drift from the level, on which the nadir and the settled deviation depend.
    /// So with inertia held, the rest is fitted to the level, claiming no governor gain that the stretch has not shown.
    /// </summary>
    private EventModel FollowLevel(EventModel model)
    {
        var problem = Stretch.Problem.Holding(Unknown.Inertia, Unknown.Onset) with { LevelHz = LevelHz };
        if (problem.Free.TryGetValue(Unknown.GovernorTime, out var lags))
        {
            var seen = lags with { Max = Math.Clamp(LongestSeenLagS, 2 * lags.Min, lags.Max) };
            problem = problem.Freeing(Unknown.GovernorTime, seen);
        }

        return problem.Solve(model,
            Stretch.Plain.Model with { Inertia = model.Inertia, OnsetS = model.OnsetS, Swing = model.Swing }).Model;
    }
}
