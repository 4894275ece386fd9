using Dvpp.Core.Decisions;

namespace DvppService.Analysis;

internal static class DecisionVerdict
{
    /// <summary>A decision has already been judged: it is secure, and deliverable where there is a fleet.</summary>
    public static Assessment AsAssessment(this Decision decision) =>
        new(decision.Requirement, IsSecure: true, IsStable: true, decision.WorstCase, decision.Risk, decision.Reserves)
        {
            IsDeliverable = decision.Dispatch is null ? null : true,
            Dispatch = decision.Dispatch,
            Duties = [.. decision.Dispatch?.Shares.Select(share => share.Duty) ?? []],
        };
}
