using DvppService.Requests;
using FluentValidation;

namespace DvppService.Studies;

internal sealed class ForecastValidator : AbstractValidator<ForecastContract>
{
    private ForecastValidator()
    {
        RuleFor(forecast => forecast.WindowS).Check(Window);
        RuleForEach(forecast => forecast.Disturbances).SetValidator(DisturbanceValidator.Instance);
    }

    public static ForecastValidator Instance { get; } = new();

    private static string? Window(ForecastContract forecast)
    {
        var windows = forecast.Disturbances.ToList()
            .FindLastIndex(disturbance => disturbance is { EarliestS: null, LatestS: null }) + 1;
        if (forecast.WindowS is not { } length)
        {
            return windows > 0
                ? "Is required unless every disturbance has earliestS and latestS: give the length of a window in s."
                : null;
        }

        return NumberRules.Seconds(length) ?? (windows * length > NumberRules.LongestS
            ? $"{windows} windows of {Wording.Number(length)} s end too late: a forecast may reach at most 1e7 s."
            : null);
    }
}

internal sealed class DisturbanceValidator : AbstractValidator<DisturbanceContract>
{
    private DisturbanceValidator()
    {
        RuleFor(step => step.Power).Is(NumberRules.Signed).Check(step => (step.Power, step.MinPower ?? step.MaxPower) switch
        {
            (null, null) => "Is required: give a number, negative for a loss of generation, or else minPower and maxPower.",
            (not null, not null) => "Give either power, or minPower with maxPower, but not both.",
            _ => null,
        });
        RuleFor(step => step.MinPower).Is(NumberRules.Signed).Check(step =>
            step is { Power: null, MinPower: null, MaxPower: not null }
                ? "Is required with maxPower."
                : NumberRules.NotAbove(step.MinPower, step.MaxPower, "maxPower"));
        RuleFor(step => step.MaxPower).Is(NumberRules.Signed).Check(step =>
            step is { Power: null, MinPower: not null, MaxPower: null } ? "Is required with minPower." : null);
        RuleFor(step => step.Probability).Is(NumberRules.Fraction);
        RuleFor(step => step.EarliestS).Is(NumberRules.Seconds).Check(step => step switch
        {
            { EarliestS: null, LatestS: not null } => "Is required with latestS.",
            { EarliestS: { } earliest, LatestS: { } latest } when earliest > latest =>
                $"The window is reversed: earliestS, {Wording.Number(earliest, 15)}, is after latestS, " +
                $"{Wording.Number(latest, 15)}.",
            _ => null,
        });
        RuleFor(step => step.LatestS).Is(NumberRules.Seconds).Check(step =>
            step is { EarliestS: not null, LatestS: null }
                ? "Is required with earliestS. For a known time, give the same value."
                : null);
    }

    public static DisturbanceValidator Instance { get; } = new();
}
