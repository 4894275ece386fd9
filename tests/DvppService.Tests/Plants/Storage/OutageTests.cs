using System.Net;

namespace DvppService.Tests.Plants;

public sealed class OutageTests
{
    [Theory, OnBothDatabases]
    public async Task An_outage_gives_503_on_plant_routes_alone_and_heals_without_a_restart(DatabaseKind kind)
    {
        await using var database = await TestDatabase.CreateAsync(kind);
        await using var replica = new Replica(database);
        var plant = await replica.Plant().StartAsync();
        var before = await plant.DecideAsync();
        using var dispatch = await Listener.OpenAsync(plant);
        Assert.Equal("secure", await dispatch.NextAsync());

        await (kind == DatabaseKind.Sqlite ? database.ExecuteAsync("ALTER TABLE plants RENAME TO away") : ShutOutAsync(database));
        await ExpectUnavailableAsync(plant, "storageUnavailable");
        Assert.Equal("unknown: storageUnavailable", await dispatch.NextAsync());

        await (kind == DatabaseKind.Sqlite
            ? database.ExecuteAsync("ALTER TABLE away RENAME TO plants")
            : PostgresServer.ExecuteAsync($"ALTER DATABASE {database.Name} ALLOW_CONNECTIONS true"));
        Assert.Equal("secure", await dispatch.NextAsync());
        Assert.Equal(before.Text("id"), (await plant.ReadAsync("/decisions/latest")).Text("id"));
        Assert.Equal(2, (await plant.DecideAsync("during")).Number("number"));
        await dispatch.ExpectInAnyOrderAsync("decided 2", "secure");
    }

    [Fact]
    public async Task A_data_folder_that_cannot_be_made_at_first_is_used_once_it_can()
    {
        await using var database = await TestDatabase.CreateAsync(DatabaseKind.Sqlite);
        await using var replica = new Replica(database);
        Directory.Delete(database.Folder);
        await File.WriteAllTextAsync(database.Folder, "A file stands in the folder's way.");
        await ExpectUnavailableAsync(replica.Plant(), "storageUnavailable");
        File.Delete(database.Folder);
        await replica.Plant().StartAsync();
    }

    [Fact]
    public async Task A_malformed_connection_string_is_named_and_not_shown()
    {
        await using var database = await TestDatabase.CreateAsync(DatabaseKind.Sqlite);
        await using var replica = new Replica(
            database, null, ("ConnectionStrings:Plants", "Hots=nowhere;Password=made-up-secret"));
        await ExpectUnavailableAsync(replica.Plant(), "storageMisconfigured");
        var text = (await replica.Plant().GetAsync()).Text;
        Assert.Contains("ConnectionStrings:Plants", text);
        Assert.DoesNotContain("made-up-secret", text);
    }

    private static async Task ShutOutAsync(TestDatabase database)
    {
        await PostgresServer.ExecuteAsync($"ALTER DATABASE {database.Name} ALLOW_CONNECTIONS false");
        await PostgresServer.ExecuteAsync(
            $"SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = '{database.Name}'");
    }

    private static async Task ExpectUnavailableAsync(TestPlant plant, string code)
    {
        Func<Task<Reply>>[] requests =
        [
            () => Reply.OfAsync(plant.Client.GetAsync("/v1/plants")),
            () => plant.GetAsync("/status"),
            () => plant.GetAsync("/events"),
            () => plant.GetAsync("/decisions/latest"),
            () => plant.PutAsync(TestPlant.Paper(), "*"),
            () => plant.ForecastAsync(TestPlant.OneLoss()),
            () => plant.PostMeasurementsAsync(plant.Measurement("""{"frequencyHz":50}""")),
            () => plant.AskAsync("during"),
        ];
        foreach (var request in requests)
        {
            Assert.Equal(code, (await request()).Expect(503).Text("code"));
        }

        Assert.NotNull(plant.Headers.RetryAfter);
        Assert.Equal(HttpStatusCode.OK, (await Reply.OfAsync(plant.Client.GetAsync("/health/ready"))).Status);
        (await plant.Client.PostJsonAsync("/v1/decisions", Bodies.Paper())).Expect(200);
    }
}
