using Dvpp.Core.Region;
using Dvpp.Core.WorstCase;
using DvppService.Requests;
using FluentValidation;

namespace DvppService.Studies;

/// <summary>The rules of a whole study. A derived request's validator includes <see cref="Instance"/>.</summary>
internal sealed class StudyValidator : AbstractValidator<StudyRequest>
{
    private StudyValidator()
    {
        Include(StudyBasisValidator.Instance);
        RuleFor(study => study.Forecast).SetValidator(ForecastValidator.Instance);
    }

    public static StudyValidator Instance { get; } = new();
}

internal sealed class StudyBasisValidator : AbstractValidator<StudyBasis>
{
    /// <summary>From 1 kVA to ten times the world's largest grid.</summary>
    private static readonly NumberRule Base = NumberRules.Between(0.001, 1e7);

    private StudyBasisValidator()
    {
        RuleFor(study => study.BaseMva).Is(Base);
        RuleFor(study => study.Grid).SetValidator(GridValidator.Instance);
        RuleFor(study => study.Limits).Custom((limits, context) =>
            LimitRules.Check(limits, context.InstanceToValidate.Grid, context));
        RuleForEach(study => study.Resources).SetValidator(ResourceValidator.Instance);
        RuleFor(study => study.Resources).Custom(FindRepeatedIds);
        RuleFor(study => study.AcceptedRisk).Is(NumberRules.Fraction).Check(study =>
            study is { Policy: Policy.RiskBased, AcceptedRisk: null }
                ? "Is required with the policy 'riskBased': give the breach probability that you accept, 0 to 1."
                : null);
        RuleFor(study => study.Selection).Check(study =>
            study is { Selection: Selection.LeastCost, Resources: null or [] }
                ? "'leastCost' needs resources, whose costs it weighs. Add them, or use 'twoStage'."
                : null);
        RuleFor(study => study.ResponseLagS).Is(GridValidator.TimeConstant).Check(study =>
            study is { ResponseLagS: > 0, Grid: { Inertia: 0 } or { Intervals.Inertia.Min: 0 } }
                ? "Needs a grid whose inertia, and any range of it, is above 0: until the plant responds, nothing else " +
                  "holds the frequency."
                : null);
        RuleFor(study => study.SustainS).Is(NumberRules.Seconds).Check(study =>
            study.SustainS is null &&
                study.Resources?.Any(resource => (resource.EnergyUp ?? resource.EnergyDown) is not null) == true
                ? "Is required where a resource has energyUp or energyDown: give how long the energy must last, such as 900 s."
                : null);
    }

    public static StudyBasisValidator Instance { get; } = new();

    private static void FindRepeatedIds(IReadOnlyList<ResourceContract>? resources, ValidationContext<StudyBasis> context)
    {
        var first = new Dictionary<string, int>(resources?.Count ?? 0);
        for (var position = 0; position < resources?.Count; position++)
        {
            var id = resources[position].Id;
            if (id.Length > 0 && !first.TryAdd(id, position))
            {
                context.Fault(
                    $"[{position}].id",
                    $"'{Wording.Excerpt(id)}' is already the id of resources[{first[id]}]. Each resource needs its own.");
            }
        }
    }
}
