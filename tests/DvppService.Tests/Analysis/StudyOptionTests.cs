using System.Text.Json.Nodes;

namespace DvppService.Tests.Analysis;

/// <summary>Ranges, grid-code limits and an initial deviation, over HTTP against brute force.</summary>
public sealed class StudyOptionTests
{
    /// <summary>A lattice of timings half a second apart understates a smooth worst case by less than this share.</summary>
    private const double Lattice = 2e-3;

    /// <summary>A witness's times are rounded to the integrator's step.</summary>
    private const double Replay = 1e-4;

    private const string TwoRanges =
        """
        {"disturbances": [
          {"minPower": -0.2, "maxPower": 0.05, "earliestS": 0, "latestS": 6},
          {"minPower": -0.03, "maxPower": 0.15, "earliestS": 14, "latestS": 20}]}
        """;

    [Theory]
    [InlineData(0, 0.55)]
    [InlineData(-0.1, 0.55)]
    [InlineData(0.08, 0.2)]
    public async Task Power_ranges_an_initial_deviation_and_a_zenith_limit_match_brute_force(double offset, double zenith)
    {
        var body = Ranged().With("grid.initialDeviationHz", offset).With("limits.zenithHz", zenith);
        var model = new Integrator(body, 5, 2, 80);
        var (under, over) = Extremes(model.DeviationHz);
        var isOver = over / zenith > under / 0.55;

        var nadir = (await body.AnswerAsync("assessments")).At("worstCase.nadir")!;

        Assert.Equal(zenith < 0.55, isOver);
        Assert.Equal(isOver ? "over" : "under", nadir.Text("side"));
        Assert.Equal(isOver ? zenith : 0.55, nadir.Number("limit"));
        Assert.InRange(nadir.Number("value") / (isOver ? over : under), 1 - 1e-6, 1 + Lattice);
        Assert.Equal(nadir.Number("value"), Math.Abs(model.DeviationHz(nadir.Steps(), nadir.Number("atS"))), Replay);
    }

    [Fact]
    public async Task A_rocof_window_limits_the_mean_slope()
    {
        var body = Ranged().With("limits.rocofWindowS", 0.5);
        var model = new Integrator(body, 5, 2, 80);
        var (falling, rising) =
            Extremes((steps, time) => (model.DeviationHz(steps, time) - model.DeviationHz(steps, time - 0.5)) / 0.5);

        var windowed = (await body.AnswerAsync("assessments")).Number("worstCase.rocof.value");

        Assert.InRange(windowed / Math.Max(falling, rising), 1 - 1e-6, 1 + Lattice);
        Assert.True(windowed < 0.99 * (await Ranged().AnswerAsync("assessments")).Number("worstCase.rocof.value"));
    }

    [Fact]
    public async Task An_initial_deviation_takes_up_part_of_the_dampings_headroom()
    {
        var plain = await Ranged().AnswerAsync("assessments");
        var offset = await Ranged().With("grid.initialDeviationHz", -0.1).AnswerAsync("assessments");

        Assert.Equal(2 * 0.1 / 50, offset.Number("reserves.up") - plain.Number("reserves.up"), 1e-7);
    }

    [Fact]
    public async Task Over_frequency_has_its_own_limits_on_rocof_and_once_settled()
    {
        var answer = await Cases.NoFleet().WithJson("forecast.disturbances", """[{"minPower": -0.2, "maxPower": 0.1}]""")
            .With("limits.overRocofHzPerS", 0.1).With("limits.overSteadyStateHz", 0.2).Set(10, 8).AnswerAsync("assessments");

        Assert.Equal(0.1 * 50 / (2 * 20), answer.Number("worstCase.rocof.value"), 1e-9);
        Assert.Equal(0.1 * 50 / 20, answer.Number("worstCase.steadyState.value"), 1e-9);
        Assert.False(answer.Flag("worstCase.rocof.withinLimit") || answer.Flag("worstCase.steadyState.withinLimit"));
    }

    [Theory]
    [InlineData(0.25, 25.074, 17.6667)]
    [InlineData(0.1, 12.625, 21.2222)]
    [InlineData(0.05, 12.625, 28.2222)]
    public async Task The_risk_policy_gives_its_known_answers(double accepted, double inertia, double damping)
    {
        var answer = await Cases.NoFleet().With("policy", "riskBased").With("acceptedRisk", accepted).AnswerAsync("decisions");

        Assert.Equal(inertia, answer.Number("requirement.inertia"), 2e-3);
        Assert.Equal(damping, answer.Number("requirement.damping"), 1e-3);
        Assert.InRange(answer.Number("risk.breachProbability"), 0, accepted);
    }

    private static JsonObject Ranged() => Cases.NoFleet().WithJson("forecast", TwoRanges).Set(5, 2);

    /// <summary>The size of the lowest and of the highest value, over both ends of each range and a lattice of timings.</summary>
    private static (double Under, double Over) Extremes(Func<IReadOnlyList<(double, double)>, double, double> output)
    {
        var values = (
            from first in Integrator.Times(0, 6, every: 25)
            from second in Integrator.Times(14, 20, every: 25)
            from powers in new[] { (-0.2, -0.03), (-0.2, 0.15), (0.05, -0.03), (0.05, 0.15) }
            let steps = new[] { (first, powers.Item1), (second, powers.Item2) }
            from time in Integrator.Times(0, 50, every: 5)
            select output(steps, time)).ToList();
        return (-values.Min(), values.Max());
    }
}
