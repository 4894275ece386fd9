using System.Text.Json.Nodes;

namespace DvppService.Tests.Decisions;

/// <summary>
/// Faults that users of other grid tools have met. The slips of millihertz and 1e308 are with the study's validation.
/// </summary>
public sealed class KnownFaultTests
{
    [Theory]
    [InlineData(60, 0.825)]
    [InlineData(50, 0.6875)]
    public async Task The_rocof_before_the_plants_help_follows_the_nominal_frequency(double nominalHz, double rocof)
    {
        var study = Loss(-2750).With("grid.nominalFrequencyHz", nominalHz)
            .WithJson("limits", """{"rocofHzPerS": 1, "nadirHz": 4, "steadyStateHz": 4}""");

        var decision = await DecideAsync(study);

        Assert.Equal((0, 0), (decision.Number("requirement.inertia"), decision.Number("requirement.damping")));
        Assert.Equal(rocof, decision.Number("worstCase.rocof.value"), 1e-9);
        Assert.Equal("under", decision.Text("worstCase.rocof.side"));
    }

    [Fact]
    public async Task The_cheapest_resource_gets_nothing_where_it_has_no_headroom()
    {
        var decision = await DecideAsync(Loss(-2750, Resource("full", 0.01, 0, 0), Resource("battery", 5, 5000, 5000)));

        AssertGetsNothing(decision, 0);
        Assert.Equal(decision.Number("requirement.damping"), decision.Number("allocations[1].damping"), 1e-6);
    }

    [Fact]
    public async Task A_solar_plant_with_only_downward_headroom_is_never_made_to_push_upward() =>
        AssertGetsNothing(
            await DecideAsync(Loss(-2750, Resource("solar", 0.01, 0, 5000), Resource("battery", 5, 5000, 5000))), 0);

    [Fact]
    public async Task That_solar_plant_still_damps_a_surplus()
    {
        var decision = await DecideAsync(Loss(2750, Resource("solar", 0.01, 0, 5000), Resource("battery", 5, 5000, 5000)));

        Assert.True(decision.Number("allocations[0].damping") > 0);
        Assert.Equal(0, decision.Number("allocations[0].reserveUp"));
    }

    [Fact]
    public async Task A_kilowatt_beside_a_gigawatt_is_used_to_its_headroom_and_no_further()
    {
        var decision = await DecideAsync(Loss(-1800, Resource("home", 0.01, 0.001, 0.001), Resource("giant", 5, 1000, 1000)));

        // 1800 MW settle within 0.5 Hz at 3600 MW/Hz, of which the grid has 3000.
        Assert.Equal(600, decision.Number("requirement.damping"), 1e-2);
        Assert.InRange(decision.Number("allocations[0].reserveUp"), 0.000999, 0.001);
        Assert.Equal(
            decision.Number("requirement.damping"),
            decision.Number("allocations[0].damping") + decision.Number("allocations[1].damping"),
            1e-6);
    }

    [Theory]
    [InlineData(1e9)]
    [InlineData(1e12)]
    public async Task The_maximum_that_is_advised_for_no_limit_gives_the_answer_of_one_that_never_binds(double maximum)
    {
        var (ample, unlimited) = (await DecideAsync(WithMaxima(100)), await DecideAsync(WithMaxima(maximum)));

        Assert.All(
            ["requirement.inertia", "requirement.damping", "cost"],
            path => Assert.Equal(ample.Number(path), unlimited.Number(path), 1e-3));

        static JsonObject WithMaxima(double most) => Enumerable.Range(0, 6).Aggregate(
            Bodies.Paper(), (study, i) =>
                study.With($"resources[{i}].maxInertia", most).With($"resources[{i}].maxDamping", most));
    }

    private static void AssertGetsNothing(JsonNode decision, int position)
    {
        Assert.True(decision.Number("requirement.damping") > 0);
        Assert.All(
            ["inertia", "damping", "reserveUp"], field => Assert.Equal(0, decision.Number($"allocations[{position}].{field}")));
    }

    private static JsonObject Loss(double power, params JsonObject[] resources) => JsonNode.Parse("""
        {
          "units": "physical",
          "grid": { "nominalFrequencyHz": 60, "inertia": 100000, "damping": 1000, "governorGain": 2000, "governorTimeS": 6 },
          "limits": { "rocofHzPerS": 0.7, "nadirHz": 0.9, "steadyStateHz": 0.5 },
          "forecast": { "windowS": 60, "disturbances": [{}] }
        }
        """)!.AsObject().With("forecast.disturbances[0].power", power).With("resources", new JsonArray(resources));

    private static JsonObject Resource(string id, double cost, double up, double down) => new()
    {
        ["id"] = id,
        ["inertiaCost"] = cost,
        ["dampingCost"] = cost,
        ["headroomUp"] = up,
        ["headroomDown"] = down,
        ["maxInertia"] = 100_000,
        ["maxDamping"] = 10_000,
    };

    private static async Task<JsonNode> DecideAsync(JsonObject study) =>
        (await TestHost.Client.PostJsonAsync("/v1/decisions", study)).Expect(200);
}
