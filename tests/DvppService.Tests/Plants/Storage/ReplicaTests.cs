using System.Text.Json.Nodes;
using DvppService.Tests.Hosting;

namespace DvppService.Tests.Plants;

public sealed class ReplicaTests
{
    [Theory, OnBothDatabases]
    public async Task Two_replicas_with_racing_writers_and_repeated_keys_lose_and_double_nothing(DatabaseKind kind)
    {
        await using var database = await TestDatabase.CreateAsync(kind);
        var clock = new SetClock();
        await using Replica first = new(database, clock), second = new(database, clock);
        await RaceAsync([first.Plant("shared"), second.Plant("shared")], writers: 4, keys: 8);
    }

    [Theory, OnBothDatabases]
    public async Task Two_processes_do_the_same_under_a_long_load(DatabaseKind kind)
    {
        SlowTests.SkipUnlessWanted();
        await using var database = await TestDatabase.CreateAsync(kind);
        await using var first = await ServiceProcess.StartAsync(database.Arguments);
        await using var second = await ServiceProcess.StartAsync(database.Arguments);
        await RaceAsync(
            [new(first.Client, TimeProvider.System, "shared"), new(second.Client, TimeProvider.System, "shared")],
            writers: 8,
            keys: 500);
    }

    /// <summary>
    /// Both replicas meet an empty database at once. Then every writer sends every key, with measurements and edits between.
    /// </summary>
    private static async Task RaceAsync(TestPlant[] replicas, int writers, int keys)
    {
        const int KeysPerEdit = 4;
        var created = await Task.WhenAll(
            replicas.Select(replica => Task.Run(() => replica.PutAsync(TestPlant.Paper().With("maxInputAgeS", 1e6)))));
        Assert.Equal([200, 201], created.Select(reply => (int)reply.Status).Order());
        (await replicas[0].ForecastAsync(TestPlant.OneLoss())).Expect(200);
        using var dispatch = await Listener.OpenAsync(replicas[1]);

        var origin = DateTimeOffset.Parse(replicas[0].Time(-3600), null);
        var answers = await Task.WhenAll(Enumerable.Range(0, writers).Select(writer => Task.Run(() => WriteAsync(writer))));

        var history = await replicas[1].HistoryAsync();
        var count = keys + (writers * keys / KeysPerEdit);
        Assert.All(answers, seen => Assert.Equal(answers[0].Keyed, seen.Keyed));
        Assert.Equal(Enumerable.Range(1, count).Reverse(), history.Select(line => (int)line.Number("number")));
        Assert.Equal(
            answers[0].Keyed.Concat(answers.SelectMany(seen => seen.Own)).Select(text => JsonNode.Parse(text)!.Text("id"))
                .Order(),
            history.Select(line => line.Text("id")).Order());
        Assert.Equal(1e6 + (writers * keys / KeysPerEdit), (await replicas[0].ReadAsync()).Number("maxInputAgeS"));
        Assert.Equal(InertiaAt((keys * writers) - 1), (await replicas[1].ReadAsync("/measurements")).Number("items[0].value"));
        for (var number = 1; number <= count;)
        {
            if (await dispatch.NextAsync() is var heard && heard.StartsWith("decided", StringComparison.Ordinal))
            {
                Assert.Equal($"decided {number++}", heard);
            }
        }

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{writers * keys} requests with {keys} keys and {count - keys} without made {count} records.");

        async Task<(List<string> Keyed, List<string> Own)> WriteAsync(int writer)
        {
            List<string> keyed = [], own = [];
            for (var key = 0; key < keys; key++)
            {
                var (plant, stamp) = (replicas[(writer + key) % replicas.Length], (key * writers) + writer);
                var measurement = plant.Measurement("""{"grid":{}}""").With("at", origin.AddMilliseconds(stamp))
                    .With("grid.inertia", InertiaAt(stamp));
                (await plant.PostMeasurementsAsync(measurement)).Expect(200);
                keyed.Add((await plant.DecideAsync($"key-{key}")).ToJsonString());
                if (key % KeysPerEdit == 0)
                {
                    await CountUpAsync(plant);
                    own.Add((await plant.DecideAsync()).ToJsonString());
                }
            }

            return (keyed, own);
        }
    }

    private static double InertiaAt(int stamp) => 10 + (stamp / 1000.0);

    /// <summary>Read, add one, write back: a lost update would show in the total.</summary>
    private static async Task CountUpAsync(TestPlant plant)
    {
        Reply reply;
        do
        {
            var read = (await plant.ReadAsync()).AsObject();
            reply = await plant.PutAsync(read.With("maxInputAgeS", read.Number("maxInputAgeS") + 1), $"\"{read["revision"]}\"");
        }
        while ((int)reply.Status == 412);
        reply.Expect(200);
    }
}
