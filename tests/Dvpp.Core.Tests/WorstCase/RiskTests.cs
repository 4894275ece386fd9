using Dvpp.Core.Decisions;
using Dvpp.Core.Frequency;
using Dvpp.Core.Tests.Reference;
using Dvpp.Core.WorstCase;
using MathNet.Numerics.Distributions;

namespace Dvpp.Core.Tests.WorstCase;

public sealed class RiskTests
{
    public static TheoryData<int> Seeds => Studies.Seeds(24);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_breach_probability_is_the_sum_over_sets_judged_one_by_one(int seed)
    {
        var draw = new Studies(seed);
        var (study, setting) = seed % 3 == 0 ? draw.Elaborate() : draw.Basic(7);
        var sets = EverySet(study, setting);
        var breaching = sets.Where(set => !set.Verdict.IsSecure).ToArray();

        var risk = DecisionEngine.Assess(study, setting).Risk;

        Assert.True(risk.IsExact);
        Near.Equal(breaching.Sum(set => set.Probability), risk.BreachProbability, 1e-12, 1);
        Assert.Equal(breaching.MaxBy(set => set.Probability)?.Members, risk.LikeliestBreach?.Disturbances);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_risk_policy_holds_reserve_for_exactly_the_sets_that_cannot_breach(int seed)
    {
        var draw = new Studies(seed);
        var (study, setting) = seed % 3 == 0 ? draw.Elaborate() : draw.Basic(6);
        study = study with { SustainS = 60 };
        var sets = EverySet(study, setting);
        var harmless = sets.Where(set => set.Verdict.IsSecure).ToArray();
        var held = harmless.Length > 0 ? harmless : sets;

        var verdict = DecisionEngine.Assess(study with { Policy = Policy.RiskBased, AcceptedRisk = 0.3 }, setting);

        Assert.Equal(harmless.Sum(set => set.Probability) >= 0.7, verdict.IsSecure);
        Near.Equal(held.Max(set => set.Verdict.Reserves!.Up), verdict.Reserves!.Up, 1e-6, 10);
        Near.Equal(held.Max(set => set.Verdict.Reserves!.Down), verdict.Reserves.Down, 1e-6, 10);
        Near.Equal(held.Max(set => set.Verdict.Reserves!.EnergyUp!.Value), verdict.Reserves.EnergyUp!.Value, 1e-6, 1);
        var nadir = (verdict.IsSecure ? held : sets)
            .Max(set => set.Verdict.WorstCase.Nadir.Value / set.Verdict.WorstCase.Nadir.Limit);
        Near.Equal(nadir, verdict.WorstCase.Nadir.Value / verdict.WorstCase.Nadir.Limit, 1e-7, 1);
    }

    [Theory]
    [InlineData(13, true)]
    [InlineData(14, false)]
    [InlineData(200, false)]
    public void Many_equal_losses_breach_with_the_binomial_probability(int count, bool isExact)
    {
        var tolerated = count * 4 / 10;
        var risk = DecisionEngine.Assess(EqualLosses(count, tolerated), default).Risk;
        var expected = 1 - Binomial.CDF(0.35, count, tolerated);

        Assert.Equal(isExact, risk.IsExact);
        Assert.Equal(expected, risk.BreachProbability, isExact ? 1e-12 : 3 * Math.Sqrt(expected / risk.Samples));
        Assert.Equal(risk.BreachProbability +
            (isExact ? 0 : 1.645 * Math.Sqrt(expected * (1 - expected) / risk.Samples)), risk.UpperBound, 5e-4);
        Assert.True(risk.LikeliestBreach!.Disturbances.Count > tolerated);
    }

    [Fact]
    public void A_breach_too_rare_to_be_sampled_is_still_named_and_bounded()
    {
        var risk = DecisionEngine.Assess(EqualLosses(40, 39), default).Risk;

        Assert.Equal((0, false), (risk.BreachProbability, risk.IsExact));
        Near.Equal(1 - Math.Pow(0.05, 1.0 / risk.Samples), risk.UpperBound, 1e-6);
        Assert.Equal(40, risk.LikeliestBreach!.Disturbances.Count);
    }

    [Fact]
    public void Where_no_set_can_breach_the_risk_is_exactly_zero_however_many_there_are() =>
        Assert.Equal(new Risk(0, true, 0, 0, null), DecisionEngine.Assess(EqualLosses(200, 200), default).Risk);

    [Theory]
    [InlineData(0.05)]
    [InlineData(1e-6)]
    [InlineData(0)]
    public void An_estimated_risk_is_accepted_by_its_upper_bound(double accepted)
    {
        var study = EqualLosses(20, 2) with { Policy = Policy.RiskBased, AcceptedRisk = accepted };
        var decision = DecisionEngine.Decide(study).Answer!;

        var tolerated = (int)(study.Limits.SteadyStateHz * (100 + decision.Requirement.Damping));
        Near.AtMost(accepted, decision.Risk.UpperBound);
        Near.AtMost(accepted, 1 - Binomial.CDF(0.35, 20, tolerated), 1e-12, 1);
        Assert.Equal(accepted == 0.05 ? 11 : 20, tolerated);
    }

    /// <summary>Losses of 1 MW that settle at 0.01 Hz each, without overshoot.</summary>
    private static Study EqualLosses(int count, int tolerated) => new(
        new Grid(50, 5e3, 100, 0, 0),
        new Limits(9, 9, 0.01 * (tolerated + 0.5)),
        [.. Enumerable.Range(0, count).Select(index => new Disturbance(-1, 10 * index, 10 * (index + 1), 0.35))]);

    private static Set[] EverySet(Study study, Setting setting) =>
    [
        .. from mask in Enumerable.Range(0, 1 << study.Disturbances.Count)
           let occurs = (Func<int, bool>)(index => ((mask >> index) & 1) == 1)
           let probability = study.Disturbances.Select((one, index) => occurs(index) ? one.Probability : 1 - one.Probability)
               .Aggregate((a, b) => a * b)
           where probability > 0
           let alone = study.Disturbances.Select(
               (one, index) => one with { Probability = 1, Power = occurs(index) ? one.Power : default })
           select new Set(
               [.. Enumerable.Range(0, study.Disturbances.Count).Where(occurs)],
               probability,
               DecisionEngine.Assess(study with { Disturbances = [.. alone] }, setting)),
    ];

    private sealed record Set(int[] Members, double Probability, Assessment Verdict);
}
