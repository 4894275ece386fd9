using DvppService.Plants.Storage;
using DvppService.Requests;
using DvppService.Studies;

namespace DvppService.Plants;

/// <summary>
/// The latest of everything at one moment: what a decision is taken on, and what the standing one is judged by.
/// </summary>
internal sealed class Situation
{
    private const int MostStaleNamed = 5;

    private readonly TimedForecast? forecast;

    public Situation(PlantSnapshot snapshot, DateTime now)
    {
        (Snapshot, Now) = (snapshot, now);
        Definition = PlantDefinition.Of(snapshot.Plant);
        Measured = new MeasuredPlant(Definition, snapshot.Measurements);
        forecast = snapshot.Plant.Forecast is { } json ? PlantRoutes.FromJson<TimedForecast>(json) : null;
        if (forecast is null)
        {
            Obstacle = Problem.NoAnswer(NoForecast(snapshot.Plant.Id), "noForecast");
        }
        else if (forecast.End(Definition) is var end && end < now)
        {
            Obstacle = Problem.NoAnswer(Expired(end), "forecastExpired");
        }
        else
        {
            Study = Measured.Basis().WithForecast(forecast.From(now));
            Obstacle = Contradiction(Study);
        }
    }

    public PlantSnapshot Snapshot { get; }

    public DateTime Now { get; }

    public PlantDefinition Definition { get; }

    public MeasuredPlant Measured { get; }

    /// <summary>With its times counted from now. Null where there is no forecast that still runs.</summary>
    public StudyRequest? Study { get; }

    /// <summary>Why the engine cannot be asked. Where this is null, there is a valid <see cref="Study"/>.</summary>
    public Problem? Obstacle { get; }

    /// <summary>The positions in the forecast of the disturbances whose window has passed.</summary>
    public IEnumerable<int> Passed =>
        Enumerable.Range(0, forecast?.Disturbances.Count ?? 0).Where(position => forecast!.EndOf(position) < Now);

    /// <summary>From when the frequency is not known: its last measurement, or else the forecast's start.</summary>
    private DateTime UnseenSince =>
        Measured.FrequencyMeasuredAt is { } seen && seen > forecast!.StartUtc() ? seen : forecast!.StartUtc();

    public static string NoForecast(string id) =>
        $"The plant has no forecast. PUT {PlantRoutes.Prefix}/{id}/forecast gives it one.";

    public static string Expired(DateTime end) =>
        $"The forecast expired at {end.InWords()}, when its last window closed. Put a new one.";

    /// <summary>Of each measurement that is older than the plant allows.</summary>
    public IEnumerable<Warning> StaleMeasurements()
    {
        var stale = Measured.Ageing.Where(row => StaleAfter(row) < Now).ToList();
        var named = stale.Take(MostStaleNamed).Select(row =>
            $"The newest measurement of {Quantities.InWords(row)} is from {row.MeasuredAt.InWords()}, " +
            $"older than the {Wording.Number(Definition.AllowedAgeS(row.IsEstimate))} s that the plant allows.");
        string[] rest = stale.Count > MostStaleNamed
            ? [$"{Wording.Count(stale.Count - MostStaleNamed)} more measurements are stale."]
            : [];
        return named.Concat(rest).Select(message => new Warning("staleMeasurement", message));
    }

    /// <summary>A forecast states for itself how long it holds, so these do not put a verdict in doubt.</summary>
    public IEnumerable<Warning> ForecastWarnings()
    {
        if (Study is null)
        {
            yield break;
        }

        var (received, allowedS) = (Snapshot.Plant.ForecastReceivedAt!.Value, Definition.AllowedAgeS());
        if (received.AddSeconds(allowedS) < Now)
        {
            yield return new(
                "staleForecast",
                $"The forecast arrived at {received.InWords()}, " +
                $"and is older than the {Wording.Number(allowedS)} s that the plant allows.");
        }

        if (forecast!.StartUtc() > Now + MeasurementBatch.FurthestAhead)
        {
            yield return new(
                "forecastNotStarted",
                $"The forecast starts at {forecast.StartUtc().InWords()}. No disturbance is expected until then.");
        }
    }

    /// <summary>
    /// Where a window has closed since the frequency was last measured: that step is neither forecast nor measured.
    /// </summary>
    public Warning? UnseenSteps() =>
        Study is not null &&
            Passed.Any(position => forecast!.EndOf(position) >= UnseenSince && forecast.Disturbances[position].Probability != 0)
            ? new(
                "frequencyOutdated",
                $"A disturbance's window has closed, and the frequency has not been measured since {UnseenSince.InWords()}. " +
                "What that disturbance left behind is not in the study: post the frequency.")
            : null;

    /// <summary>
    /// The study as it stood when the frequency was last known, which still holds the steps that have passed unseen.
    /// </summary>
    public StudyRequest StudyWithUnseenSteps() => Study! with { Forecast = forecast!.From(UnseenSince) };

    /// <summary>
    /// A step whose window was open when the frequency was measured may be in that reading already, and then it will not come
    /// again to offset a later one. This is the study in which it may also stay away; null where there is no such step.
    /// </summary>
    public StudyRequest? StudyWithOpenStepsInDoubt() =>
        Measured.FrequencyMeasuredAt is { } seen && forecast!.WithOpenStepsInDoubt(seen, Now) is { } doubtful
            ? Study! with { Forecast = doubtful.From(Now) }
            : null;

    /// <summary>
    /// The next moment past which time alone can end a secure verdict: a window closes, or a measurement goes stale.
    /// </summary>
    public DateTime NextChange()
    {
        var changes = Measured.Ageing.Select(StaleAfter);
        if (forecast is not null)
        {
            changes = changes.Concat(Enumerable.Range(0, forecast.Disturbances.Count).Select(forecast.EndOf))
                .Append(forecast.End(Definition));
        }

        return changes.Where(moment => moment >= Now).DefaultIfEmpty(DateTime.MaxValue).Min();
    }

    public DecisionSources Sources() => new(
        Now,
        Snapshot.Plant.Revision,
        forecast is null
            ? null
            : new(Snapshot.Plant.ForecastRevision, Snapshot.Plant.ForecastReceivedAt!.Value, forecast.StartUtc(), [.. Passed]),
        [.. Snapshot.Measurements.Select(MeasuredValue.From)]);

    /// <summary>Inputs that are each valid can still clash, as a measured inertia of 0 does with a response lag.</summary>
    private static Problem? Contradiction(StudyRequest study)
    {
        var faults = new Faults();
        faults.Add(StudyValidator.Instance.Validate(study));
        return faults.Count == 0 ? null : Problem.NoAnswer(
            $"The plant, its forecast and its measurements do not make a valid study. {Problem.Invalid(faults).Detail}",
            "inputsContradict");
    }

    private DateTime StaleAfter(StoredMeasurement row) => row.MeasuredAt.AddSeconds(Definition.AllowedAgeS(row.IsEstimate));
}
