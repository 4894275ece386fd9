using DvppService.Requests;
using FluentValidation;

namespace DvppService.Estimates;

internal sealed class EstimateValidator : AbstractValidator<EstimateRequest>
{
    /// <summary>No event is fitted for longer; the cost of a fit grows with the samples in it.</summary>
    private const double LongestDurationS = 900;

    private EstimateValidator()
    {
        RuleFor(r => r.Units).Check(r => r.Units is null ? "Is required: perUnit or physical." : null);
        RuleFor(r => r.NominalFrequencyHz).Is(NumberRules.Between(10, 1000))
            .Check(r => r.NominalFrequencyHz is null ? "Is required: 50 or 60 on most grids." : null);
        RuleFor(r => r.Power).Is(StepPower).Check(r => (r.Power, r.Steps) switch
        {
            (null, null) => "Is required, unless steps is given. It is generation minus load, so a lost generator is negative.",
            (not null, not null) => "Give power or steps, not both.",
            _ => null,
        });
        RuleFor(r => r.Steps).Check(r => r.Steps switch
        {
            [] => "Must hold at least one step.",
            { } steps when steps.Max(step => step.TimeS) - steps.Min(step => step.TimeS) > LongestDurationS =>
                $"Must all fall within {LongestDurationS} s.",
            { } steps when steps.Any(step =>
                double.IsFinite(step.TimeS) && steps.Count(other => other.TimeS == step.TimeS) > 1) =>
                "Has two steps at one time. Give their sum.",
            _ => null,
        });
        RuleForEach(r => r.Steps).Custom((step, context) =>
        {
            context.Judge("timeS", step.TimeS, NumberRules.Signed);
            context.Judge("power", step.Power, StepPower);
        });
        RuleFor(r => r.Samples).Check(r => r.Samples is [] ? "Must hold the recording, but is empty." : null);
        RuleFor(r => r.PlantInertia).Is(NumberRules.NonNegative);
        RuleFor(r => r.PlantDamping).Is(NumberRules.NonNegative);
        RuleFor(r => r.Inertia).Is(NumberRules.Positive);
        RuleFor(r => r.Damping).Is(NumberRules.NonNegative);
        RuleFor(r => r.GovernorGain).Is(NumberRules.NonNegative);
        RuleFor(r => r.GovernorTimeS).Is(NumberRules.Between(0, LongestDurationS));
        RuleFor(r => r.OnsetS).Is(NumberRules.Signed);
        RuleFor(r => r.FromS).Is(NumberRules.Signed).Check(r => NumberRules.NotAbove(r.FromS, r.ToS, "toS"));
        RuleFor(r => r.ToS).Is(NumberRules.Signed);
        RuleFor(r => r.From).Check(r => r.From is not null && r.FromS is not null ? "Give from or fromS, not both." : null);
        RuleFor(r => r.To).Check(r => r.To is not null && r.ToS is not null ? "Give to or toS, not both." : null);
        RuleFor(r => r.DurationS).Is(NumberRules.Between(1, LongestDurationS));
        RuleFor(r => r.RocofWindowS).Is(NumberRules.Between(0.02, 10));
    }

    public static EstimateValidator Instance { get; } = new();

    private static string? StepPower(double power) =>
        power == 0 ? "Must not be 0: the estimate scales with the size of the step." : NumberRules.Signed(power);
}
