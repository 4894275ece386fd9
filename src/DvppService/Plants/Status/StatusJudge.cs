using Dvpp.Core.Decisions;
using Dvpp.Core.Frequency;
using DvppService.Decisions;
using DvppService.Requests;
using DvppService.Studies;

namespace DvppService.Plants;

/// <summary>Judges the standing decision. It says secure only on proof: whatever cannot be told is unknown.</summary>
internal static class StatusJudge
{
    /// <summary>A whole fleet can fail at once.</summary>
    private const int MostReasons = 100;

    private static readonly Warning OpenStep = new(
        "restsOnOpenWindow",
        "The verdict rests on a disturbance whose window is open and which offsets a later one. If it has occurred already, " +
        "a limit or a headroom can be passed: put a forecast without it.");

    public static string NoDecision(string id) =>
        $"The plant has no decision yet. POST {PlantRoutes.Prefix}/{id}/decisions takes one.";

    public static PlantStatus Judge(Situation situation, StandingDecision? standing, CancellationToken cancellation)
    {
        var unknown = new PlantStatus
        {
            PlantId = situation.Snapshot.Plant.Id,
            CheckedAt = situation.Now,
            State = PlantState.Unknown,
            Reasons = [.. Obstacles(situation, standing)],
            Warnings = [.. Warnings(situation)],
            Units = situation.Definition.Units,
            Decision = standing is null ? null : new(
                standing.Row.Id,
                standing.Row.Number,
                standing.Row.DecidedAt,
                standing.Units == situation.Definition.UnitBasis() ? standing.Requirement : null),
        };
        try
        {
            return unknown.Reasons.Count > 0
                ? unknown
                : Assess(unknown, situation, new Delivery(standing!, situation), cancellation);
        }
        catch (NumericalLimitException limit)
        {
            return unknown with { Reasons = [new("numericalLimit", limit.Message)] };
        }
    }

    private static PlantStatus Assess(PlantStatus unknown, Situation situation, Delivery delivery, CancellationToken cancellation)
    {
        var (study, scale) = (situation.Study!.ToStudy(), situation.Definition.Scale());
        var assessment = delivery.Assess(study, cancellation);
        List<StatusReason> breaches = [.. Delivery.Breaches(assessment, study)], overloads = [.. delivery.Overloads(assessment)];
        var doubts = situation.StaleMeasurements().Select(AsReason).ToList();
        var isSecure = breaches.Count + overloads.Count == 0;
        if (situation.UnseenSteps() is { } unseen &&
            !(isSecure && Holds(delivery, situation.StudyWithUnseenSteps().ToStudy(), cancellation)))
        {
            doubts.Add(AsReason(unseen));
        }

        var restsOnOpenStep = isSecure && situation.StudyWithOpenStepsInDoubt() is { } doubtful &&
            !Holds(delivery, doubtful.ToStudy(), cancellation);
        return unknown with
        {
            Warnings = restsOnOpenStep ? [OpenStep, .. unknown.Warnings] : unknown.Warnings,
            State = !isSecure ? PlantState.Insecure
                : doubts.Count > 0 ? PlantState.Unknown
                : delivery.Missing.Count > 0 ? PlantState.Degraded
                : PlantState.Secure,
            Deliverable = delivery.Missing.Count + overloads.Count > 0 ? false
                : delivery.HasShares && assessment.IsStable && doubts.Count == 0 ? true
                : null,
            Reasons = AtMost([.. breaches, .. doubts, .. delivery.Missing, .. overloads]),
            Delivered = SettingContract.From(assessment.Setting, scale),
            WorstCase = WorstCaseResponse.From(assessment.WorstCase, study, scale),
            Risk = RiskResponse.From(assessment.Risk, study, scale),
        };
    }

    private static bool Holds(Delivery delivery, Study study, CancellationToken cancellation) =>
        delivery.Assess(study, cancellation) is { IsSecure: true } assessment && !delivery.Overloads(assessment).Any();

    private static IEnumerable<StatusReason> Obstacles(Situation situation, StandingDecision? standing)
    {
        var plant = situation.Snapshot.Plant;
        if (plant.RetiredAt is { } retired)
        {
            yield return new("plantRetired", $"The plant was retired at {retired.InWords()}.");
            yield break;
        }

        if (standing is null)
        {
            yield return new("noDecision", NoDecision(plant.Id));
        }
        else if (standing.Units != situation.Definition.UnitBasis())
        {
            yield return new(
                "unitsChanged", "The plant's units, base or nominal frequency changed after the standing decision. Decide anew.");
        }
        else if (standing.Shares is null && situation.Definition.Resources is { Count: > 0 })
        {
            yield return new(
                "notAllocated", "The standing decision was taken without a fleet, so no resource has a share. Decide anew.");
        }

        if (situation.Obstacle is { } obstacle)
        {
            yield return new(obstacle.Code!, obstacle.Detail!);
        }
    }

    private static IEnumerable<Warning> Warnings(Situation situation)
    {
        var plant = situation.Snapshot.Plant;
        Warning[] refused = plant.LastNumber > (plant.StandingNumber ?? 0)
            ? [new("lastDecisionRefused", $"The last request to decide, at {plant.LastDecidedAt?.InWords()}, was refused.")]
            : [];
        var slips = situation.Study is null
            ? []
            : StudyWarnings.Of(situation.Study).Where(warning => warning.Code == "otherUnitSystem");
        return [.. refused, .. situation.ForecastWarnings(), .. slips];
    }

    private static StatusReason AsReason(Warning warning) => new(warning.Code, warning.Message);

    private static List<StatusReason> AtMost(List<StatusReason> reasons) => reasons.Count <= MostReasons
        ? reasons
        : [.. reasons.Take(MostReasons), new("more", $"There are {Wording.Count(reasons.Count - MostReasons)} more reasons.")];
}
