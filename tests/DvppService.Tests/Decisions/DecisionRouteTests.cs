using System.Text.Json.Nodes;

namespace DvppService.Tests.Decisions;

public sealed class DecisionRouteTests
{
    /// <summary>
    /// The engine proves its answers to 1e-6, and the split between equally dear resources is a little less sharp.
    /// </summary>
    private const double SameAnswer = 1e-5;

    [Fact]
    public async Task The_papers_case_gives_the_values_of_a_sampled_model_and_another_solver()
    {
        var decision = await DecideAsync(Bodies.Paper());

        // The optimum is flat: the reference's split is feasible too, but 0.01 % dearer, so the shares agree only roughly.
        (string Path, double Value, double Within)[] known =
        [
            ("requirement.inertia", 19.8552, 1e-3), ("requirement.damping", 10.66667, 1e-4),
            ("worstCase.rocof.value", 0.30313, 1e-5), ("worstCase.nadir.value", 0.55, 1e-5),
            ("worstCase.steadyState.value", 0.45, 1e-5),
            ("cost", 64.098, 0.01), ("prices.inertia", 4, 1e-4), ("prices.damping", 2, 1e-4),
            ("reserves.up", 0.17847, 5e-5), ("reserves.down", 0.16011, 2e-5),
            ("reserves.coincidentUp", 0.15755, 2e-5), ("reserves.coincidentDown", 0.14288, 2e-5),
            ("allocations[0].damping", 4.721, 0.02), ("allocations[4].inertia", 5.333, 0.01),
            ("risk.breachProbability", 0.5314, 1e-4),
        ];
        Assert.True(decision.Number("cost") <= 64.098);
        Assert.All(known, value => Assert.Equal(value.Value, decision.Number(value.Path), value.Within));
        Assert.Equal(
            ("perUnit", "allOccur", "twoStage"), (decision.Text("units"), decision.Text("policy"), decision.Text("selection")));
        Assert.Equal(
            (false, true), ((bool)decision.At("worstCase.rocof.binding")!, (bool)decision.At("worstCase.nadir.binding")!));
        Assert.Equal(["subsetBreach"], decision.WarningCodes());
        Assert.Equal(5, decision.At("worstCase.nadir.timesS")!.AsArray().Count);
        Assert.Equal(-0.204, decision.Number("worstCase.nadir.powers[2]"));
    }

    [Fact]
    public async Task The_likeliest_breach_has_the_probability_of_its_set()
    {
        var breach = (await DecideAsync(Bodies.Paper())).At("risk.likeliestBreach")!;

        var occurring = breach["disturbances"]!.AsArray().Select(position => (int)position!).ToList();
        double[] chances = [0.8, 0.5, 0.8, 0.9, 0.7];
        var product = chances.Select((chance, j) => occurring.Contains(j) ? chance : 1 - chance).Aggregate((a, b) => a * b);
        Assert.Equal(product, breach.Number("probability"), 1e-12);
        Assert.Equal(occurring, Enumerable.Range(0, 5).Where(j => breach.At($"worstCase.timesS[{j}]") is not null));
        Assert.True(breach.Number("worstCase.value") > breach.Number("worstCase.limit"));
    }

    [Fact]
    public async Task Both_unit_systems_give_one_answer_with_every_optional_amount()
    {
        const double Base = 3000, PerHz = Base / 60;
        var physical = Bodies.Example("gb-sized.json").With("grid.nominalFrequencyHz", 60).With("selection", "twoStage")
            .WithJson(
                "grid.intervals", """{"inertia": {"min": 76000, "max": 90000}, "governorGain": {"min": 1750, "max": 1900}}""");
        var perUnit = Rescaled(physical, name => name switch
        {
            "inertiaCost" or "reserveUpCost" or "reserveDownCost" => Base,
            "dampingCost" => PerHz,
            "damping" or "governorGain" or "maxDamping" => 1 / PerHz,
            "inertia" or "maxInertia" or "power" or "minPower" or "maxPower" or "headroomUp" or "headroomDown" or "ratedPower" or
                "energyUp" or "energyDown" => 1 / Base,
            _ => null,
        }).AsObject().With("units", "perUnit").With("baseMva", Base);

        var (inMegawatts, inPerUnit) = (await DecideAsync(physical), await DecideAsync(perUnit));

        (string Path, double Factor)[] amounts =
        [
            ("requirement.inertia", Base), ("requirement.damping", PerHz), ("cost", 1), ("prices.inertia", 1 / Base),
            ("prices.damping", 1 / PerHz), ("reserves.up", Base), ("reserves.coincidentDown", Base), ("reserves.energyUp", Base),
            ("worstCase.nadir.value", 1), ("worstCase.nadir.grid.governorGain", PerHz), ("worstCase.nadir.powers[0]", Base),
            ("allocations[0].damping", PerHz), ("allocations[0].freeUp", Base), ("allocations[0].energyDown", Base),
            ("allocations[0].payment", 1), ("allocations[0].setPoints.droopPercent", 1),
            ("allocations[0].setPoints.roundedDamping", PerHz), ("roundedDroop.setting.damping", PerHz),
        ];
        Assert.All(
            amounts, amount => AssertClose(inMegawatts.Number(amount.Path), amount.Factor * inPerUnit.Number(amount.Path)));
        Assert.All(
            ["requirement.damping", "reserves.up", "prices.damping"],
            path => AssertClose(inMegawatts.Number(path), inPerUnit.Number($"physical.{path}")));
        AssertClose(inMegawatts.Number("allocations[0].reserveUp"), inPerUnit.Number("allocations[0].physical.reserveUp"));
        Assert.Null(inMegawatts["physical"]);
    }

    [Fact]
    public async Task The_base_changes_nothing_but_the_figures_in_megawatts()
    {
        var (with, without) = (await DecideAsync(Bodies.Paper()), await DecideAsync(Bodies.Paper().Without("baseMva")));

        Assert.All(
            ["requirement.inertia", "cost", "prices.damping", "reserves.up"],
            path => AssertClose(with.Number(path), without.Number(path)));
        Assert.Null(without["physical"]);
    }

    [Fact]
    public async Task Without_resources_the_answer_is_the_requirement_alone()
    {
        var decision = await DecideAsync(Bodies.Paper().Without("resources").With("policy", "anySubset"));

        Assert.Equal(38.7778, decision.Number("requirement.damping"), 1e-3);
        Assert.All(["cost", "prices", "allocations"], field => Assert.False(decision.AsObject().ContainsKey(field)));
        Assert.Equal(0, decision.Number("risk.breachProbability"));
        Assert.Contains(null, decision.At("worstCase.steadyState.timesS")!.AsArray());
    }

    [Theory]
    [InlineData("[]")]
    [InlineData("""[{"power": 0}]""")]
    [InlineData("""[{"power": -5, "probability": 0}]""")]
    public async Task A_grid_that_is_secure_by_itself_gets_the_fleets_minimum(string disturbances)
    {
        var decision = await DecideAsync(Bodies.Paper().WithJson("forecast.disturbances", disturbances));

        Assert.Equal(0.6, decision.Number("requirement.inertia"), 1e-9);
        Assert.Equal(0.1, decision.Number("allocations[3].damping"));
        Assert.Equal(0, decision.Number("reserves.up"));
    }

    [Fact]
    public async Task No_share_passes_a_bound_by_a_bit_in_the_change_of_units()
    {
        var random = new Random(2);
        var fleet = Enumerable.Range(0, 200).Select(i => Bodies.Paper().At("resources[0]")!.DeepClone().AsObject()
            .With("id", $"r{i}").With("inertiaCost", 1 + random.NextDouble()).With("dampingCost", 1 + random.NextDouble())
            .With("minInertia", random.NextDouble() / 99).With("maxInertia", 0.2 + (random.NextDouble() / 9))
            .With("minDamping", random.NextDouble() / 99).With("maxDamping", 0.1 + (random.NextDouble() / 9))).ToArray();

        var decision = await DecideAsync(Bodies.Paper().With("baseMva", 137).With("resources", new JsonArray(fleet)));

        Assert.All(decision["allocations"]!.AsArray(), (share, i) =>
        {
            Assert.InRange(share!.Number("inertia"), fleet[i].Number("minInertia"), fleet[i].Number("maxInertia"));
            Assert.InRange(share!.Number("damping"), fleet[i].Number("minDamping"), fleet[i].Number("maxDamping"));
        });
    }

    [Fact]
    public async Task An_estimated_risk_is_marked_and_bounded()
    {
        var steps = Enumerable.Range(0, 40).Select(j =>
            new JsonObject { ["power"] = (j % 2 == 0 ? 1 : -1) * (0.03 + (j / 997.0)), ["probability"] = 0.6 });
        var decision = await DecideAsync(
            Bodies.Paper().Without("resources").With("forecast.disturbances", new JsonArray([.. steps])));

        Assert.False((bool)decision.At("risk.exact")!);
        Assert.True(decision.Number("risk.samples") > 0);
        Assert.True(decision.Number("risk.upperBound") > decision.Number("risk.breachProbability"));
        Assert.Contains("estimatedRisk", decision.WarningCodes());
    }

    private static async Task<JsonNode> DecideAsync(JsonObject study) =>
        (await TestHost.Client.PostJsonAsync("/v1/decisions", study)).Expect(200);

    private static void AssertClose(double expected, double actual) =>
        Assert.Equal(expected, actual, SameAnswer * Math.Abs(expected));

    /// <summary>Multiplies each number by the factor of its own name, or else of the nearest name above it.</summary>
    private static JsonNode Rescaled(JsonNode node, Func<string, double?> factorOf, double factor = 1) => node switch
    {
        JsonObject fields => new JsonObject(fields.Select(field =>
            KeyValuePair.Create(field.Key, (JsonNode?)Rescaled(field.Value!, factorOf, factorOf(field.Key) ?? factor)))),
        JsonArray list => new JsonArray([.. list.Select(item => Rescaled(item!, factorOf, factor))]),
        _ => factor == 1 ? node.DeepClone() : node.Number("") * factor,
    };
}
