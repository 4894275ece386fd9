using System.Net;
using System.Text.Json.Nodes;

namespace DvppService.Tests.Plants;

[Collection(PlantRig.Collection)]
public sealed class MeasurementTests(PlantRig rig)
{
    [Theory, OnBothDatabases]
    public async Task The_newest_stamp_wins_for_each_value_in_any_order_and_any_batches(DatabaseKind kind)
    {
        (string Values, double AtS)[] readings =
        [
            ("""{"grid":{"inertia":12,"damping":1},"frequencyHz":50.2}""", -30),
            ("""{"grid":{"inertia":7},"resources":[{"id":"ibr-1","offline":true,"headroomUp":0.01}]}""", -20),
            ("""{"grid":{"inertia":9},"resources":[{"id":"ibr-1","offline":false}]}""", -10),
            ("""{"frequencyHz":49.99,"resources":[{"id":"ibr-2","offline":false,"headroomDown":0.03}]}""", -5),
            ("""{"frequencyHz":50.02,"resources":[{"id":"ibr-2","offline":true,"headroomDown":0.04}]}""", -5),
        ];
        var random = new Random(6);
        for (var round = 0; round < 6; round++)
        {
            var plant = await (await rig.PlantAsync(kind)).StartAsync();
            random.Shuffle(readings);
            await Task.WhenAll(readings.Chunk(round + 1).Select(async batch =>
                (await plant.PostMeasurementsAsync(
                    new JsonArray([.. batch.Select(one => plant.Measurement(one.Values, one.AtS))]))).Expect(200)));

            Assert.Equal(
                [
                    " damping 1", " frequencyHz 50.02", " inertia 9",
                    "ibr-1 headroomUp 0.01", "ibr-1 offline 0", "ibr-2 headroomDown 0.03", "ibr-2 offline 1",
                ],
                await InForceAsync(plant));
        }
    }

    [Theory, OnBothDatabases]
    public async Task Stamps_are_compared_as_instants_and_not_as_text(DatabaseKind kind)
    {
        var plant = await (await rig.PlantAsync(kind)).StartAsync();
        var now = DateTimeOffset.Parse(plant.Time(), null);
        await PostAsync(8, now.ToOffset(TimeSpan.FromHours(-5)));
        var late = await PostAsync(5, now.AddMicroseconds(-1).ToOffset(TimeSpan.FromHours(9)));
        Assert.Equal((0, 1), (late.Number("applied"), late.Number("superseded")));
        Assert.Equal([" inertia 8"], await InForceAsync(plant));

        async Task<JsonNode> PostAsync(double inertia, DateTimeOffset at) =>
            (await plant.PostMeasurementsAsync(
                plant.Measurement("""{"grid":{}}""").With("grid.inertia", inertia).With("at", at))).Expect(200);
    }

    [Theory]
    [InlineData("""{"frequencyHz":50}""", 61, "[1].at")]
    [InlineData("""{"frequencyHz":50}""", -2e9, "[1].at")]
    [InlineData("""{"frequencyHz":0}""", 0, "[1].frequencyHz")]
    [InlineData("""{"frequencyHz":49950}""", 0, "[1].frequencyHz")]
    [InlineData("""{"grid":{"inertia":-1}}""", 0, "[1].grid.inertia")]
    [InlineData("""{"grid":{"intertia":1}}""", 0, "[1].grid.intertia")]
    [InlineData("""{"grid":{"inertia":2000},"units":"physical"}""", 0, "[1].units")]
    [InlineData("""{"resources":[{"id":"ibr-9","offline":true}]}""", 0, "[1].resources[0].id")]
    [InlineData("""{"resources":[{"id":"ibr-1","energyUp":1}]}""", 0, "[1].resources[0]")]
    [InlineData("""{"resources":[{"id":"ibr-1"}]}""", 0, "[1]")]
    [InlineData("""{"estimate":3}""", 0, "[1].estimate")]
    [InlineData("""{"estimate":{"status":422}}""", 0, "[1].estimate.grid")]
    [InlineData(
        """{"estimate":{"grid":{"nominalFrequencyHz":60,"inertia":8,"damping":2,"governorGain":9,"governorTimeS":7}}}""",
        0,
        "[1].estimate")]
    public async Task A_faulty_measurement_is_named_and_nothing_of_its_batch_is_stored(string values, double atS, string path)
    {
        var plant = await (await rig.PlantAsync(DatabaseKind.Sqlite)).StartAsync();
        var batch = new JsonArray(plant.Measurement("""{"grid":{"damping":1}}"""), plant.Measurement(values, atS));
        Assert.Equal([path], (await plant.PostMeasurementsAsync(batch)).FaultyPaths);
        Assert.Empty(await InForceAsync(plant));
    }

    [Fact]
    public async Task A_time_without_an_offset_is_refused()
    {
        var plant = await (await rig.PlantAsync(DatabaseKind.Sqlite)).StartAsync();
        var reply = await plant.PostMeasurementsAsync(new JsonObject { ["at"] = "2030-01-31T14:00:00", ["frequencyHz"] = 50 });
        Assert.Single(reply.Expect(400).At("errors.at")!.AsArray());
        Assert.Contains("offset", reply.FaultAt("at"));
    }

    [Theory, OnBothDatabases]
    public async Task An_estimate_brings_its_ranges_and_a_newer_reading_replaces_one_of_them(DatabaseKind kind)
    {
        var plant = await (await rig.PlantAsync(kind))
            .StartAsync(TestPlant.Paper().With("maxEstimateAgeS", 86_400), TestPlant.OneLoss(-0.15));
        await plant.MeasureAsync(
            """
            {"estimate":{"units":"perUnit","observed":{"nadirHz":0.3},
              "grid":{"nominalFrequencyHz":50,"inertia":8,"damping":1.5,"governorGain":11,"governorTimeS":6},
              "intervals":{"inertia":{"min":7,"max":9},"damping":{"min":1,"max":2}}}}
            """,
            atS: -3600);
        var record = await plant.DecideAsync();
        var given = record.At("input.grid")!;
        Assert.Equal((8, 7, 6), (given.Number("inertia"), given.Number("intervals.inertia.min"), given.Number("governorTimeS")));
        Assert.Equal("secure", await plant.VerdictAsync());

        await plant.MeasureAsync("""{"grid":{"inertia":9.5}}""");
        var grid = (await plant.DecideAsync()).At("input.grid")!;
        Assert.Equal(
            (9.5, null, 1), (grid.Number("inertia"), grid.At("intervals.inertia"), grid.Number("intervals.damping.min")));
    }

    [Theory, OnBothDatabases]
    public async Task A_withdrawn_measurement_gives_way_to_the_plants_own_value(DatabaseKind kind)
    {
        var plant = await (await rig.PlantAsync(kind)).StartAsync();
        await plant.MeasureAsync("""{"grid":{"inertia":12}}""", atS: -10);
        (await plant.SendAsync("DELETE", "/measurements?quantity=damping")).Expect(404);
        Assert.Equal(["quantity"], (await plant.SendAsync("DELETE", "/measurements")).FaultyPaths);
        Assert.Equal(HttpStatusCode.NoContent, (await plant.SendAsync("DELETE", "/measurements?quantity=inertia")).Status);
        await plant.MeasureAsync("""{"grid":{"inertia":13}}""", atS: -5);
        Assert.Equal(10, (await plant.DecideAsync()).Number("input.grid.inertia"));
    }

    private static async Task<IEnumerable<string>> InForceAsync(TestPlant plant) =>
        (await plant.ReadAsync("/measurements"))["items"]!.AsArray()
            .Select(item => $"{item!.Text("resource")} {item!.Text("quantity")} {item!["value"]!.ToJsonString()}");
}
