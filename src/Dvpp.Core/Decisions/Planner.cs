using System.Globalization;
using Dvpp.Core.Frequency;
using Dvpp.Core.Region;

namespace Dvpp.Core.Decisions;

/// <summary>The steps of a decision, in order: select, allocate, and check once more.</summary>
internal static class Planner
{
    /// <summary>Each round adds the worst grids of the last answer. Two or three settle it.</summary>
    private const int MostRounds = 20;

    public static Outcome<Decision> Decide(Inquiry inquiry, Selection selection)
    {
        var found = Select(inquiry, selection);
        if (!found.IsFeasible)
        {
            return new(Diagnosis.Explain(inquiry, found));
        }

        var setting = found.Setting;
        var verdict = Assessor.Judge(inquiry, setting);
        if (!verdict.IsSecure || verdict.IsDeliverable == false || verdict.Reserves is null)
        {
            throw new NumericalLimitException(string.Create(
                CultureInfo.InvariantCulture,
                $"The selected {setting.Inertia:G9} MW·s and {setting.Damping:G9} MW/Hz failed the last check."));
        }

        var most = inquiry.Box.Inertia.Range.Max;
        return new(new Decision(setting, verdict.WorstCase, verdict.Risk, verdict.Reserves, verdict.Dispatch)
        {
            InertiaSearchBound = inquiry.Box.IsInertiaCapped && most > inquiry.Box.Inertia.Range.Min && setting.Inertia >= most
                ? most
                : null,
        });
    }

    /// <summary>Selects on the grids known so far, until the answer also holds on its own worst grids.</summary>
    public static Finding Select(Inquiry inquiry, Selection selection)
    {
        if (selection == Selection.LeastCost && inquiry.Fleet is null)
        {
            throw new ArgumentException("Selection by least cost needs resources.", nameof(selection));
        }

        for (var round = 0; round < MostRounds; round++)
        {
            var selector = new Selector(inquiry.Criterion, inquiry.Box, inquiry.Delivery);
            var found = selector.TwoStage();
            found = found.IsFeasible && selection == Selection.LeastCost
                ? found with { Setting = selector.LeastCost(found.Setting) }
                : found;
            if (!found.IsFeasible || !inquiry.LearnWorstGrids(found.Setting) ||
                (inquiry.Criterion.Try(found.Setting).Excess() <= -Selector.Margin / 4 &&
                    inquiry.Delivery.Shortfall(found.Setting) <= 0))
            {
                return found;
            }
        }

        throw new NumericalLimitException($"Selection kept finding worse grids inside the ranges after {MostRounds} rounds.");
    }
}
