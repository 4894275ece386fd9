using System.Text.Json.Nodes;

namespace DvppService.Tests.Studies;

public sealed class StudyValidationTests
{
    [Fact]
    public async Task Faults_of_reading_and_of_meaning_come_in_one_answer()
    {
        var study = Bodies.Paper()
            .With("forecast.disturbances[0].probabilty", 0.5)
            .Without("grid.damping")
            .With("grid.inertia", "10")
            .With("limits.nadirHz", -0.55)
            .With("resources[3].id", "ibr-1")
            .With("resources[4].minDamping", 7);

        var reply = await DecideAsync(study);

        string[] expected =
        [
            "forecast.disturbances[0].probabilty", "grid.damping", "grid.inertia", "limits.nadirHz", "resources[3].id",
            "resources[4].minDamping",
        ];
        Assert.Equal(expected, reply.FaultyPaths.Order(StringComparer.Ordinal));
        Assert.Contains("Did you mean 'probability'?", reply.FaultAt(expected[0]), StringComparison.Ordinal);
        Assert.NotEmpty(reply.Json.Text("traceId")!);
    }

    [Fact]
    public async Task A_missing_part_is_one_fault_and_not_one_for_each_of_its_fields() =>
        Assert.Equal(["forecast", "grid", "limits", "units"], (await DecideAsync([])).FaultyPaths.Order(StringComparer.Ordinal));

    [Theory]
    [InlineData("grid.nominalFrequencyHz", "50000", "millihertz. Give it in Hz: 50.")]
    [InlineData("limits.nadirHz", "800", "millihertz. Give it in Hz: 0.8.")]
    [InlineData("limits.steadyStateHz", "200", "millihertz")]
    [InlineData("limits.zenithHz", "500", "millihertz")]
    [InlineData("limits.rocofHzPerS", "125", "millihertz per second")]
    [InlineData("grid.initialDeviationHz", "-100", "millihertz. Give it in Hz: -0.1.")]
    [InlineData("limits.nadirHz", "49.2", "size of the allowed deviation: give 0.8.")]
    [InlineData("grid.initialDeviationHz", "49.95", "offset from nominal: give -0.05.")]
    [InlineData("grid.nominalFrequencyHz", "1", "such as 50 or 60")]
    [InlineData("limits.nadirHz", "-0.8", "give 0.8")]
    [InlineData("limits.overRocofHzPerS", "0", "above 0")]
    [InlineData("limits.rocofWindowS", "0.0005", "between 0.001")]
    [InlineData("limits.rocofWindowS", "500", "in seconds")]
    [InlineData("resources[0].maxInertia", "1e308", "1e9 to mean no limit")]
    [InlineData("resources[0].headroomUp", "1e308", "1e9 to mean no limit")]
    [InlineData("resources[0].headroomDown", "-0.06", "It is a size")]
    [InlineData("resources[0].inertiaCost", "-1", "negative")]
    [InlineData("resources[0].minInertia", "6.5", "above maxInertia")]
    [InlineData("resources[0].ratedPower", "0", "above 0")]
    [InlineData("resources[0].id", "\" \"", "empty")]
    [InlineData("resources[0].id", "\"a\\u001b[2J\"", "control characters")]
    [InlineData("resources[5].id", "\"ibr-2\"", "already the id of resources[1]")]
    [InlineData("grid.inertia", "1e-300", "too small")]
    [InlineData("grid.governorTimeS", "1e-9", "give 0")]
    [InlineData("grid.reheatFraction", "30", "divide by 100")]
    [InlineData("grid.restorationTimeS", "0", "leave it out")]
    [InlineData("forecast.disturbances[1].probability", "80", "divide by 100")]
    [InlineData("forecast.windowS", "null", "Is required unless")]
    [InlineData("forecast.windowS", "9e6", "end too late")]
    [InlineData("baseMva", "0", "between")]
    [InlineData("policy", "\"anySubsets\"", "Did you mean 'anySubset'?")]
    [InlineData("acceptedRisk", "5", "divide by 100")]
    public async Task A_faulty_value_is_refused_with_what_to_do(string path, string value, string words)
    {
        var reply = await DecideAsync(Bodies.Paper().WithJson(path, value));

        Assert.Equal([path], reply.FaultyPaths);
        Assert.Contains(words, reply.FaultAt(path), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{}""", "power")]
    [InlineData("""{"power": 1, "minPower": 0, "maxPower": 1}""", "power")]
    [InlineData("""{"minPower": 1}""", "maxPower")]
    [InlineData("""{"maxPower": 1}""", "minPower")]
    [InlineData("""{"minPower": -0.1, "maxPower": -0.2}""", "minPower")]
    [InlineData("""{"power": 1, "earliestS": 9, "latestS": 8}""", "earliestS")]
    [InlineData("""{"power": 1, "earliestS": 9}""", "latestS")]
    [InlineData("""{"power": 1, "latestS": 9}""", "earliestS")]
    [InlineData("""{"power": 1, "earliestS": -1, "latestS": 8}""", "earliestS")]
    [InlineData("""{"power": 1, "earliestS": 0, "latestS": 1900000000}""", "latestS")]
    [InlineData("""{"power": "1"}""", "power")]
    public async Task A_disturbance_must_be_whole_and_in_order(string disturbance, string field)
    {
        var reply = await DecideAsync(Bodies.Paper().WithJson("forecast.disturbances[2]", disturbance));

        Assert.Equal([$"forecast.disturbances[2].{field}"], reply.FaultyPaths);
    }

    [Theory]
    [InlineData("policy", "\"riskBased\"", "acceptedRisk")]
    [InlineData("resources[1].energyDown", "1", "sustainS")]
    [InlineData("grid.intervals", """{"damping": {"min": 3, "max": 1}}""", "grid.intervals.damping.min")]
    [InlineData("grid.intervals", """{"inertia": {"min": 3}}""", "grid.intervals.inertia.max")]
    public async Task A_field_that_needs_another_names_it(string path, string value, string faulty) =>
        Assert.Equal([faulty], (await DecideAsync(Bodies.Paper().WithJson(path, value))).FaultyPaths);

    [Fact]
    public async Task Least_cost_needs_resources() =>
        Assert.Equal(
            ["selection"], (await DecideAsync(Bodies.Paper().With("selection", "leastCost").Without("resources"))).FaultyPaths);

    [Theory]
    [InlineData("grid.inertia", "0")]
    [InlineData("grid.intervals", """{"inertia": {"min": 0, "max": 12}}""")]
    public async Task A_lag_needs_a_grid_with_inertia(string path, string value) =>
        Assert.Equal(
            ["responseLagS"], (await DecideAsync(Bodies.Paper().With("responseLagS", 0.2).WithJson(path, value))).FaultyPaths);

    [Theory]
    [InlineData("resources", 50_000, "{}")]
    [InlineData("forecast.disturbances", 1_000, """{"power":1}""")]
    public async Task A_list_past_its_limit_is_a_413_that_names_the_limit(string path, int limit, string entry)
    {
        var list = string.Join(',', Enumerable.Repeat(entry, limit + 1));
        var study = Bodies.Paper().With(path, "list").ToJsonString().Replace("\"list\"", $"[{list}]", StringComparison.Ordinal);

        var problem = (await TestHost.Client.PostJsonAsync("/v1/decisions", study)).Expect(413);

        Assert.Equal(limit, problem.Number("limit"));
        Assert.Contains(path, problem.Text("detail"), StringComparison.Ordinal);
    }

    private static Task<Reply> DecideAsync(JsonObject study) => TestHost.Client.PostJsonAsync("/v1/decisions", study);
}
