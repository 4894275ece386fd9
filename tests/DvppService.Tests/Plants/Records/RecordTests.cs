using System.Text.Json.Nodes;

namespace DvppService.Tests.Plants;

[Collection(PlantRig.Collection)]
public sealed class RecordTests(PlantRig rig)
{
    /// <summary>The known values come from a sampled model.</summary>
    private const double KnownWithin = 0.01;

    [Theory, OnBothDatabases]
    public async Task The_papers_case_gives_its_known_answer_and_the_record_reads_back_as_it_was_answered(DatabaseKind kind)
    {
        var plant = await (await rig.PlantAsync(kind)).StartAsync();
        Assert.Equal("noDecision", (await plant.GetAsync("/decisions/latest")).Expect(404).Text("code"));
        var answer = await plant.AskAsync();
        var (record, location) = (answer.Expect(201), plant.Headers.Location);

        Assert.Equal(19.8552, record.Number("decision.requirement.inertia"), KnownWithin);
        Assert.Equal(64.098, record.Number("decision.cost"), KnownWithin);
        Assert.Equal("local", record.Text("caller"));
        Assert.StartsWith(typeof(Program).Assembly.GetName().Version!.ToString(3), record.Text("version"));
        Assert.Equal(DateTimeOffset.Parse(plant.Time(), null), (DateTimeOffset)record["decidedAt"]!);
        Assert.Equal(answer.Text, (await plant.GetAsync("/decisions/latest")).Text);
        Assert.Equal(answer.Text, await plant.Client.GetStringAsync(location));

        var other = await (await rig.PlantAsync(kind)).StartAsync();
        (await other.GetAsync($"/decisions/{record.Text("id")}")).Expect(404);
    }

    [Theory, OnBothDatabases]
    public async Task The_stored_input_gives_the_same_answer_from_the_stateless_route(DatabaseKind kind)
    {
        var plant = await (await rig.PlantAsync(kind)).StartAsync(TestPlant.Paper().With("selection", "leastCost"));
        plant.Wait(187.654321);
        await plant.MeasureAsync("""
            {"frequencyHz":49.987,"grid":{"inertia":9.3},
             "resources":[{"id":"ibr-3","offline":true},{"id":"ibr-1","headroomUp":0.055}]}
            """);
        var record = await plant.DecideAsync();

        var again = (await TestHost.Client.PostJsonAsync("/v1/decisions", record["input"]!)).Expect(200);
        Assert.True(JsonNode.DeepEquals(record["decision"], again), again.ToJsonString());
        Assert.Equal((0, 0), (again.Number("allocations[2].inertia"), again.Number("allocations[2].damping")));
        Assert.Equal(0.055, record.Number("input.resources[0].headroomUp"));
    }

    [Theory, OnBothDatabases]
    public async Task A_repeated_key_gets_the_first_answer_whatever_has_changed(DatabaseKind kind)
    {
        var plant = await (await rig.PlantAsync(kind)).StartAsync();
        var racing = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Run(() => plant.AskAsync("key"))));
        await plant.MeasureAsync("""{"grid":{"inertia":11}}""");
        var retry = await plant.AskAsync("key");

        retry.Expect(201);
        Assert.Equal(["true"], plant.Headers.GetValues("Idempotency-Replayed"));
        Assert.All(racing, reply => Assert.Equal((retry.Status, retry.Text), (reply.Status, reply.Text)));
        Assert.Single(await plant.HistoryAsync());
        Assert.Equal(11, (await plant.DecideAsync("Key")).Number("input.grid.inertia"));
        Assert.Equal(1, (await (await (await rig.PlantAsync(kind)).StartAsync()).DecideAsync("key")).Number("number"));
    }

    [Theory, OnBothDatabases]
    public async Task A_refusal_is_recorded_and_replayed_and_leaves_the_standing_decision(DatabaseKind kind)
    {
        var plant = await (await rig.PlantAsync(kind)).StartAsync();
        var standing = await plant.DecideAsync();
        (await plant.ForecastAsync(TestPlant.OneLoss(-2))).Expect(200);
        var problem = (await plant.AskAsync("too much")).Expect(422);

        var record = await plant.ReadAsync($"/decisions/{problem.Text("recordId")}");
        Assert.Equal(("refused", problem.Text("detail")), (record.Text("outcome"), record.Text("problem.detail")));
        var again = (await TestHost.Client.PostJsonAsync("/v1/decisions", record["input"]!)).Expect(422);
        Assert.True(JsonNode.DeepEquals(problem["blockers"], again["blockers"]));
        Assert.Equal(standing.Text("id"), (await plant.ReadAsync("/decisions/latest")).Text("id"));
        Assert.Equal(["lastDecisionRefused"], (await plant.ReadAsync("/status")).WarningCodes());

        (await plant.ForecastAsync(TestPlant.PaperForecast())).Expect(200);
        Assert.Equal(record.Text("id"), (await plant.AskAsync("too much")).Expect(422).Text("recordId"));
        Assert.Equal(["refused", "decided"], (await plant.HistoryAsync()).Select(line => line.Text("outcome")));
    }

    [Fact]
    public async Task A_plant_with_no_forecast_with_clashing_inputs_or_with_all_offline_is_refused()
    {
        var plant = await rig.PlantAsync(DatabaseKind.Sqlite);
        (await plant.PutAsync(TestPlant.Paper().With("responseLagS", 0.1))).Expect(201);
        Assert.Equal("noForecast", (await plant.AskAsync()).Expect(422).Text("code"));
        await plant.ForecastAsync(TestPlant.OneLoss());
        await plant.MeasureAsync("""{"grid":{"inertia":0}}""");
        Assert.Equal("inputsContradict", (await plant.AskAsync()).Expect(422).Text("code"));

        var dark = await (await rig.PlantAsync(DatabaseKind.Sqlite)).StartAsync();
        var offline = Enumerable.Range(1, 6).Select(n => $$"""{"id":"ibr-{{n}}","offline":true}""");
        await dark.MeasureAsync($$"""{"resources":[{{string.Join(',', offline)}}]}""");
        Assert.Equal("noAnswer", (await dark.AskAsync()).Expect(422).Text("code"));
    }

    [Theory, OnBothDatabases]
    public async Task Inputs_older_than_the_stated_age_give_a_warning(DatabaseKind kind)
    {
        var plant = await (await rig.PlantAsync(kind))
            .StartAsync(TestPlant.Paper().With("maxInputAgeS", 60), TestPlant.OneLoss());
        await plant.MeasureAsync("""{"grid":{"inertia":9},"resources":[{"id":"ibr-3","offline":true}]}""", atS: -30);
        plant.Wait(30);
        Assert.Empty((await plant.DecideAsync()).WarningCodes());
        plant.Wait(1);
        Assert.Equal(["staleMeasurement"], (await plant.DecideAsync()).WarningCodes());
        plant.Wait(30);
        Assert.Equal(["staleMeasurement", "staleForecast"], (await plant.DecideAsync()).WarningCodes());
    }

    [Theory, OnBothDatabases]
    public async Task The_record_pages_by_time_with_nothing_missed_where_the_clock_stalls_or_steps_back(DatabaseKind kind)
    {
        var plant = await (await rig.PlantAsync(kind)).StartAsync(forecast: TestPlant.OneLoss());
        List<string> times = [];
        foreach (var waitS in new[] { 1, 0, 0, -0.5, 10, 0.25, 10 })
        {
            plant.Wait(waitS);
            times.Add((await plant.DecideAsync()).Text("decidedAt")!);
        }

        Assert.Equal([7, 6, 5, 4, 3, 2, 1], await NumbersAsync("limit=2"));
        Assert.Equal([5, 4, 3, 2], await NumbersAsync($"limit=3&from={times[1]}&to={times[5]}"));
        Assert.Equal([7], await NumbersAsync($"from={plant.Time(-1)}&to=9999-12-31T23:59:59Z"));
        Assert.Empty(await NumbersAsync("to=0001-01-01T00:00:00Z"));
        foreach (var query in new[] { "from=2030-01-31", "to=2030-01-31T14:00:00", "cursor=1", $"from={times[1]}&to={times[0]}" })
        {
            Assert.Equal([query.Split('=')[0]], (await plant.GetAsync($"/decisions?{query}")).FaultyPaths);
        }

        async Task<IEnumerable<double>> NumbersAsync(string query) =>
            (await plant.HistoryAsync(query)).Select(line => line.Number("number"));
    }

    [Fact]
    public async Task A_body_or_a_malformed_key_is_refused_and_not_recorded()
    {
        var plant = await (await rig.PlantAsync(DatabaseKind.Sqlite)).StartAsync();
        Assert.Equal(
            ["$"], (await plant.SendAsync("POST", "/decisions", new JsonObject { ["policy"] = "anySubset" })).FaultyPaths);
        Assert.Equal(["Idempotency-Key"], (await plant.AskAsync(new string('k', 256))).FaultyPaths);
        Assert.Equal(1, (await plant.SendAsync("POST", "/decisions", new JsonObject())).Expect(201).Number("number"));
    }

    [Fact]
    public async Task The_record_names_the_key_that_asked_and_never_holds_the_key_itself()
    {
        const string Secret = "made-up-key-of-the-desk";
        await using var database = await TestDatabase.CreateAsync(DatabaseKind.Sqlite);
        await using var replica = new Replica(
            database, null, ("Dvpp:Access:ApiKeys:desk:Key", Secret), ("Dvpp:Access:ApiKeys:desk:Permissions", "compute,manage"));
        replica.Client.DefaultRequestHeaders.Add("X-Api-Key", Secret);
        var answer = await (await replica.Plant().StartAsync()).AskAsync();
        Assert.Equal("key:desk", answer.Expect(201).Text("caller"));
        Assert.DoesNotContain(Secret, answer.Text);
    }
}
