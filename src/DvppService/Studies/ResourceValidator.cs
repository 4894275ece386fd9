using DvppService.Requests;
using FluentValidation;

namespace DvppService.Studies;

internal sealed class ResourceValidator : AbstractValidator<ResourceContract>
{
    private ResourceValidator()
    {
        RuleFor(resource => resource.Id).Check(resource => Id(resource.Id));
        RuleFor(resource => resource.InertiaCost).Is(NumberRules.NonNegative);
        RuleFor(resource => resource.DampingCost).Is(NumberRules.NonNegative);
        RuleFor(resource => resource.HeadroomUp).Is(Size);
        RuleFor(resource => resource.HeadroomDown).Is(Size);
        RuleFor(resource => resource.MinInertia).Is(NumberRules.NonNegative)
            .Check(resource => NumberRules.NotAbove(resource.MinInertia, resource.MaxInertia, "maxInertia"));
        RuleFor(resource => resource.MaxInertia).Is(NumberRules.NonNegative);
        RuleFor(resource => resource.MinDamping).Is(NumberRules.NonNegative)
            .Check(resource => NumberRules.NotAbove(resource.MinDamping, resource.MaxDamping, "maxDamping"));
        RuleFor(resource => resource.MaxDamping).Is(NumberRules.NonNegative);
        RuleFor(resource => resource.ReserveUpCost).Is(NumberRules.NonNegative);
        RuleFor(resource => resource.ReserveDownCost).Is(NumberRules.NonNegative);
        RuleFor(resource => resource.EnergyUp).Is(Size);
        RuleFor(resource => resource.EnergyDown).Is(Size);
        RuleFor(resource => resource.RatedPower).Is(NumberRules.Positive);
    }

    public static ResourceValidator Instance { get; } = new();

    private static string? Id(string id) =>
        string.IsNullOrWhiteSpace(id) ? "Must not be empty."
        : id.Length > ResourceContract.LongestId
            ? $"Must have at most {ResourceContract.LongestId} characters, but has {id.Length}."
        : id.Any(char.IsControl) ? "Must not hold control characters, such as a line break or a tab."
        : null;

    private static string? Size(double amount) => amount < 0
        ? $"Must not be negative, but is {Wording.Number(amount)}. It is a size, in either direction."
        : NumberRules.Signed(amount);
}
